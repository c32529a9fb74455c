




import os

from..import _platform
from.._base.clock import WRAP,ticks_ms
from.._platform import const
from..stream import _wifi
from..stream._sockets import EVERY,Udp,socket_address






_ANSWER_MS=const(4000)
_FIRST_RETRY_MS=const(16_000)
_LAST_RETRY_MS=const(1_024_000)
_RESYNC_MS=const(3_600_000)
_LONGEST_WAY_MS=const(100)

_JOIN_MS,_REJOIN_MS=60_000,900_000


_NTP_BYTES=const(48)
_ORIGINATE=const(24)
_RECEIVE=const(32)
_TRANSMIT=const(40)
_VERSION_4_CLIENT=b"\x23"
_SERVER_MODE=const(4)
_ALARM=const(3)
_LAST_STRATUM=const(15)
_FROM_1900_TO_2000_MIN=const(52_594_560)

_ONE_QUESTION=b"\1\0\0\1\0\0\0\0\0\0"
_ADDRESS_RECORD=b"\0\1\0\1"
_DNS_HEADER_BYTES=const(12)


def _number(data,at,size):
 return int.from_bytes(data[at:at+size],"big")


def _read_stamp(packet,at):




 high,low,fraction=(_number(packet,at+place,2)for place in(0,2,4))
 if high<0x8000:
  high+=0x10000
 minutes,second=divmod(high*(0x10000%60)+low,60)
 minutes+=high*(0x10000//60)-_FROM_1900_TO_2000_MIN
 return minutes,1000*second+(1000*fraction>>16)


def _dns_question(name):
 labels=name.lower().encode().rstrip(b".").split(b".")
 if len(name)>253 or not all(0<len(label)<64 for label in labels):
  raise ValueError("server is no name or address; use such as '192.168.1.1'")
 return b"".join(bytes((len(label),))+label for label in labels)+b"\0"+_ADDRESS_RECORD


def _first_address(reply,at):

 for _ in range(_number(reply,6,2)):

  while at<len(reply)and 0<reply[at]<0xC0:
   at+=1+reply[at]
  if at>=len(reply):
   break
  at+=2 if reply[at]else 1
  kind,size,at=reply[at:at+4],_number(reply,at+8,2),at+10
  if kind==_ADDRESS_RECORD and size==4 and at+size<=len(reply):
   return ".".join(str(byte)for byte in reply[at:at+size])
  at+=size
 return None


class _Exchange(Udp):


 def send(self,request,address,port):
  self.open()
  self._asked=socket_address(self.sockets,address,port)
  self._socket.sendto(request,self._asked)
  self._sent_ms=ticks_ms()

 def waited_ms(self):
  return ticks_ms()-self._sent_ms&WRAP

 def receive(self):

  size=self.read(0)
  if size>0 and self._peer==self._asked:
   return bytes(self.data[:size])
  if self.waited_ms()>_ANSWER_MS:
   raise OSError("no answer")
  return b""


class Client:






 def __init__(
self,server,port,wifi,take
):
  is_address=server.count(".")==3 and server.replace(".","").isdigit()
  if is_address and max(int(part or 256)for part in server.split("."))>255:
   raise ValueError("server is no address; use such as '192.168.1.1'")
  self._question=None if is_address else _dns_question(server)
  self._server,self._port,self._take=server,port,take
  self._station=_wifi.opened or _wifi.create(wifi,otherwise="set the clock by mpremote")
  self._steps=None
  self._udp=None
  self._ended_ms,self._pause_ms=ticks_ms(),0
  self._retry_ms=_FIRST_RETRY_MS

 def poll(self,has_time):

  if self._steps is None:
   if ticks_ms()-self._ended_ms&WRAP<self._pause_ms:
    return
   self._pause_ms=0
   station=self._station
   if _platform.implementation=="circuitpython":
    station.watch(ticks_ms(),_REJOIN_MS if has_time else _JOIN_MS)
   else:
    station.watch(ticks_ms())
   if not station.address:
    return
   self._steps=self._attempt()
  try:
   for _ in self._steps:
    return
   self._retry_ms=_FIRST_RETRY_MS
   self._end(_RESYNC_MS)
  except(OSError,MemoryError)as error:
   self._end(self._retry_ms)
   self._retry_ms=min(2*self._retry_ms,_LAST_RETRY_MS)
   print("no time from",self._server+":",error)

 def _end(self,pause_ms):
  if self._udp:
   self._udp.close()
  self._steps=self._udp=None
  self._ended_ms,self._pause_ms=ticks_ms(),pause_ms

 def _attempt(self):
  self._udp=udp=_Exchange(self._station.sockets,EVERY,0)
  address=(yield from self._look_up(self._question))if self._question else self._server
  yield

  stamp=os.urandom(8)
  udp.send(_VERSION_4_CLIENT+bytes(_TRANSMIT-1)+stamp,address,self._port)
  while True:
   yield
   reply=udp.receive()
   is_ours=len(reply)>=_NTP_BYTES and reply[_ORIGINATE:_RECEIVE]==stamp
   if is_ours and reply[0]&7==_SERVER_MODE:
    break
  if not reply[1]:
   self._retry_ms=_RESYNC_MS
   raise OSError("it refuses to be asked")
  is_synchronized=reply[0]>>6!=_ALARM and reply[1]<=_LAST_STRATUM
  has_stamp=any(reply[_TRANSMIT:_NTP_BYTES])
  if not(is_synchronized and has_stamp and self._take(*_now(reply,udp.waited_ms()))):
   raise OSError("its own clock is not set")

 def _look_up(self,question):

  ident,end=os.urandom(2),_DNS_HEADER_BYTES+len(question)
  self._udp.send(ident+_ONE_QUESTION+question,*self._station.name_server())
  while True:
   yield
   reply=self._udp.receive()
   is_ours=reply[:2]==ident and reply[_DNS_HEADER_BYTES:end].lower()==question
   if is_ours and reply[2]&0x80:
    break
  address=_first_address(reply,end)
  if not address:
   raise OSError("DNS knows no such name")
  return address


def _now(reply,waited_ms):

 minute,sent_ms=_read_stamp(reply,_TRANSMIT)
 held_ms=(sent_ms-_read_stamp(reply,_RECEIVE)[1])%60_000
 trip_ms=waited_ms-held_ms if held_ms<=waited_ms else waited_ms

 return minute,sent_ms+trip_ms-min(trip_ms//2,_LONGEST_WAY_MS)
