

from..import _platform
from._sockets import EVERY,Gate,Udp,host_address,is_in,parse_network






def _address_toward(sockets,peer):

 if hasattr(sockets,"address_toward"):
  return sockets.address_toward(peer)
 if _platform.on_cpython and hasattr(sockets.socket,"getsockname"):
  with sockets.socket(sockets.AF_INET,sockets.SOCK_DGRAM)as probe:
   probe.connect((peer,1))
   return probe.getsockname()[0]
 if peer.startswith("127."):
  return "127.0.0.1"
 found=EVERY
 for interface in _interfaces():
  address,mask=interface.ifconfig()[:2]
  if address!=EVERY:
   parts=zip(address.split("."),mask.split("."))
   if is_in(peer,[(int(own)&int(bits),int(bits))for own,bits in parts]):
    return address
   found=address if found==EVERY else found
 return found


def _interfaces():

 try:
  import network
 except ImportError:
  return[]

 if hasattr(network,"route")and network.route():
  return[interface for interface in network.route()if interface.active()]
 try:
  if network.LAN().active():
   return[network.LAN()]
 except(AttributeError,TypeError):
  pass
 if not hasattr(network,"WLAN"):
  return[]
 radios=network.WLAN(network.STA_IF),network.WLAN(network.AP_IF)
 return[radio for radio in radios if radio.active()]


class Network:






 def __init__(
self,
decoder,
port,
bind,
allow,
wifi,
groups,
):
  self._gate=Gate(allow)
  if bind is not None and any(mask!=255 for _,mask in parse_network(bind)):
   raise ValueError("bind takes one address, such as '0.0.0.0'")
  self._decoder,self._port,self._groups=decoder,port,groups
  self._bind,self._wifi=bind,wifi
  self._is_artnet=hasattr(decoder,"describe")
  self._station=None
  self._allowed=False
  self.data=b""
  self.sender=None

 def open(self):
  host=host_address(self._bind)


  if host or(self._bind and not self._wifi and _platform.implementation=="micropython"):
   import socket

   address=host or self._bind or ""
   self._udp=Udp(socket,address,self._port)

   self._listen(address,bytes(6),self._groups if address==EVERY else[])
  else:
   from.import _wifi

   self._station=_wifi.create(self._wifi)
   self._udp=Udp(self._station.sockets,self._bind or EVERY,self._port)

 def _listen(self,address,mac,groups):
  self._udp.open()
  self._address=address
  if self._is_artnet:
   self._decoder.describe(address,mac)
  print(f"listening on {address}:{self._port}")
  missed=groups[self._udp.join(groups,address):]
  if missed:
   print(f"no multicast from universe {missed[0]} on; send those by unicast")

 def maintain(self,now_ms):
  station=self._station
  if station and station.changed(now_ms):
   self._udp.close()
   if station.address:
    self._listen(station.address,station.mac,self._groups)

 def read(self,wait_ms):
  udp=self._udp
  size=udp.read(wait_ms)
  if size<=0:
   return size
  self.data=udp.data
  if udp.sender!=self.sender:
   self.sender=udp.sender
   self._allowed=self._gate.admits(udp.sender)
  return size if self._allowed else 0

 def answer(self,reply):
  try:
   if self._is_artnet:
    self._answer_poll(reply)
   else:
    self._udp.answer(reply,False)
  except OSError:
   pass

 def _answer_poll(self,reply):

  from.artnet import lacks_address,with_address

  udp,address=self._udp,self._address
  if address==EVERY:
   address=_address_toward(udp.sockets,udp.sender)
   if lacks_address(reply):
    reply=with_address(reply,address)

  udp.answer(reply,udp.sender!=address)

 def close(self):
  self._station=None
  self._udp.close()
