


import micropython






@micropython.viper
def unpack(wire:ptr8,words:ptr32,count:int,channels:int):
 at=0
 for i in range(count):
  word=words[i]
  if channels==4:
   wire[at]=word>>24
   at+=1
  wire[at]=word>>16
  wire[at+1]=word>>8
  wire[at+2]=word
  at+=3
