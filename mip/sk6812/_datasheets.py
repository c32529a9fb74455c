





from._platform import const






_OPEN_NS=const(20_000)


def _parts():

 return(
{"names":"any"},

{
"names":"SK6812 SK6812MINI SK6812B-3535",
"order":"GRB",
"t0h_ns":(150,450),
"t0l_ns":(750,1050),
"t1h_ns":(450,750),
"t1l_ns":(450,750),
"period_ns":(650,1850),
"reset_us":80,
"channel_ma":(12.3,12.3,12.3,16.5),
"idle_ma":1.0,
"supply_v":(3.5,5.5),
"vih_v":3.4,
},
{
"names":"SK6812RGBWP8-BW-A",
"order":"RGBW",
"t0h_ns":(200,400),
"t0l_ns":(800,_OPEN_NS),
"t1h_ns":(620,1000),
"t1l_ns":(200,_OPEN_NS),
"period_ns":(1200,2*_OPEN_NS),
"reset_us":200,
"channel_ma":(8.0,8.0,8.0,16.5),
"idle_ma":0.29,
"supply_v":(3.7,5.5),
"vih_v":3.5,
},
{
"names":"SK6812MINI-KA-HV",
"order":"RGB",
"t0h_ns":(200,400),
"t0l_ns":(800,_OPEN_NS),
"t1h_ns":(650,1000),
"t1l_ns":(200,_OPEN_NS),
"period_ns":(1200,2*_OPEN_NS),
"reset_us":200,
"channel_ma":(9.0,9.0,9.0,16.5),
"idle_ma":0.21,
"supply_v":(9.0,14.0),
"vih_v":2.3,
},

{
"names":"SK6812W",
"order":"WWW",
"t0h_ns":(200,350),
"t0l_ns":(750,1050),
"t1h_ns":(550,750),
"period_ns":(900,1850),
"reset_us":80,
"channel_ma":(12.0,)*4,
"idle_ma":0.3,
"supply_v":(3.5,5.5),
},

{
"names":"SK6812WWA",
"order":"CAW",
"t1h_ns":(580,750),
"reset_us":80,
"channel_ma":(12.0,)*4,
},


{
"names":"SK6812RGBW",
"order":"GRBW",
"t1h_ns":(620,750),
"reset_us":200,
"channel_ma":(10.9,8.1,8.0,16.5),
"idle_ma":0.29,
},

{
"names":"SK6812MINI-E",
"t0l_ns":(800,_OPEN_NS),
"t1h_ns":(580,1000),
"t1l_ns":(200,_OPEN_NS),
"period_ns":(1200,2*_OPEN_NS),
"channel_ma":(12.0,12.0,12.0,16.5),
"prefers_any":True,
},

{"names":"SK6812SIDE SK6812SIDE-A SK6812MINI-HS SK6812-EC20 SK6812D-EC3210R"},
{"names":"SK6805-EC15 SK6805-2427"},
)


def _worldsemi_parts():
 from._datasheets_ws import parts

 return parts()


def names():
 return[name for part in _parts()+_worldsemi_parts()for name in part["names"].split()]


def find(wanted):

 key=str(wanted).upper().replace("-","")
 for part in _worldsemi_parts()if key.startswith("WS")else _parts():
  for name in part["names"].split():
   if name.upper().replace("-","")==key:
    return name,part
 from._base.errors import bad_variant

 raise bad_variant(wanted,names())
