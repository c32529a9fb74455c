


def linear_rgb(kelvin):

 t=kelvin

 u=(0.860117757+1.54118254e-4*t+1.28641212e-7*t*t)/(
1+8.42420235e-4*t+7.08145163e-7*t*t
)
 v=(0.317398726+4.22806245e-5*t+4.20481691e-8*t*t)/(
1-2.89741816e-5*t+1.61456053e-7*t*t
)
 x,z=1.5*u/v,(4-u-10*v)/(2*v)
 red=3.2406*x-1.5372-0.4986*z
 green=-0.9689*x+1.8758+0.0415*z
 blue=max(0.0557*x-0.2040+1.0570*z,0)
 most=max(red,green,blue)
 return[red/most,green/most,blue/most]


def to_srgb(light):

 return 12.92*light if light<=0.0031308 else 1.055*light**(1/2.4)-0.055
