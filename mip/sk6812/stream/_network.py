

from..import _platform
from.._base.clock import sleep_ms

TYPE_CHECKING=False



_LARGEST=1472
_IPPROTO_IP=0
_EVERY="0.0.0.0"
_REFUSALS_SHOWN=4


def host_address(bind):

 if _platform.chip()!="pc" and not _platform.on_cpython:
  return None
 try:
  import socket
 except ImportError:
  return None
 return getattr(socket,"HOST_ADDRESS",bind or "127.0.0.1")


def _address_toward(sockets,peer):

 if hasattr(sockets,"address_toward"):
  return sockets.address_toward(peer)
 if _platform.on_cpython and hasattr(sockets.socket,"getsockname"):
  with sockets.socket(sockets.AF_INET,sockets.SOCK_DGRAM)as probe:
   probe.connect((peer,1))
   return probe.getsockname()[0]
 if peer.startswith("127."):
  return "127.0.0.1"
 found=_EVERY
 for interface in _interfaces():
  address,mask=interface.ifconfig()[:2]
  if address!=_EVERY:
   parts=zip(address.split("."),mask.split("."))
   if _is_in(peer,[(int(own)&int(bits),int(bits))for own,bits in parts]):
    return address
   found=address if found==_EVERY else found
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


class Udp:






 def __init__(self,sockets,address,port):
  self.sockets,self._address,self._port=sockets,address,port
  self._socket=None
  self._poll=None
  self._groups=()
  self._interface=self._peer=None
  self.data=b""
  self.sender=""

 def open(self):
  self.close()
  sockets=self.sockets
  self._socket=port=sockets.socket(sockets.AF_INET,sockets.SOCK_DGRAM)
  try:
   port.bind(self._resolve(self._address))
  except OSError as error:
   self.close()
   raise OSError(
f"cannot listen on {self._address}:{self._port} ({error}); "
+"stop what uses that port, or set another"
)
  port.setblocking(False)
  if hasattr(port,"recvfrom_into"):
   self.data=bytearray(_LARGEST)
  else:
   import select

   self._poll=select.poll()
   self._poll.register(port,select.POLLIN)

 def _resolve(self,address):
  if _platform.implementation=="micropython":
   return self.sockets.getaddrinfo(address,self._port)[0][-1]
  return address,self._port

 def join(self,universes,interface):

  self._groups,self._interface=universes,interface
  sockets,joined=self.sockets,0
  own=bytes(int(part)for part in interface.split("."))
  if hasattr(sockets,"IP_ADD_MEMBERSHIP"):
   for universe in universes:
    group=bytes((239,255,universe>>8,universe&255))
    try:
     self._socket.setsockopt(_IPPROTO_IP,sockets.IP_ADD_MEMBERSHIP,group+own)
    except(OSError,ValueError):
     break
    joined+=1
  return joined

 def read(self,wait_ms):
  port=self._socket
  if port is None:
   sleep_ms(wait_ms)
   return-1
  try:
   if self._poll is None:
    port.settimeout(wait_ms/1000)
    size,peer=port.recvfrom_into(self.data)
   else:
    for _ in self._poll.ipoll(wait_ms):
     break
    else:
     return-1

    self.data,peer=port.recvfrom(_LARGEST)
    size=len(self.data)
  except OSError:
   return-1
  if not size and _platform.implementation=="micropython" and "esp32" in _platform.chip():
   self._reopen()
  elif peer!=self._peer:
   self._peer=peer
   if isinstance(peer,tuple):
    self.sender=peer[0]
   else:
    self.sender=".".join(str(part)for part in self.sockets.sockaddr(peer)[1])
  return size

 def _reopen(self):
  self.open()
  if self._groups:
   self.join(self._groups,self._interface)

 def answer(self,reply,at_our_port):

  self._socket.sendto(reply,self._resolve(self.sender)if at_our_port else self._peer)

 def close(self):
  if self._socket is not None:
   self._socket.close()
  self._socket=self._poll=None


def parse_network(text):

 parts=str(text).split("/")
 try:
  numbers=[int(part)for part in parts[0].split(".")]
  bits=int(parts[1])if len(parts)==2 else 32
 except ValueError:
  numbers,bits=[],0
 in_range=len(numbers)==4 and min(numbers)>=0 and max(numbers)<=255
 if not in_range or len(parts)>2 or not 0<=bits<=32:
  raise ValueError(f"{text!r} is no address; use '192.168.1.20' or '192.168.1.0/24'")
 masks=[0xFF00>>min(max(bits-8*i,0),8)&255 for i in range(4)]
 return[(number&mask,mask)for number,mask in zip(numbers,masks)]


def _is_in(address,network):

 parts=zip(address.split("."),network)
 return all(int(part)&mask==value for part,(value,mask)in parts)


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
  if isinstance(allow,str):
   allow=(allow,)
  self._allow=None if allow is None else[parse_network(text)for text in allow]
  if bind is not None and any(mask!=255 for _,mask in parse_network(bind)):
   raise ValueError("bind takes one address, such as '0.0.0.0'")
  self._decoder,self._port,self._groups=decoder,port,groups
  self._bind,self._wifi=bind,wifi
  self._is_artnet=hasattr(decoder,"describe")
  self._station=None
  self._refused=[]
  self._allowed=False
  self.data=b""
  self.sender=None

 def open(self):
  host=host_address(self._bind)


  if host or(self._bind and not self._wifi and _platform.implementation=="micropython"):
   import socket

   address=host or self._bind or ""
   self._udp=Udp(socket,address,self._port)

   self._listen(address,bytes(6),self._groups if address==_EVERY else[])
  else:
   from.import _wifi

   self._station=_wifi.create(self._wifi)
   self._udp=Udp(self._station.sockets,self._bind or _EVERY,self._port)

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
   self._allowed=self._allows(udp.sender)
  return size if self._allowed else 0

 def _allows(self,sender):

  if self._allow is None:
   return True
  if ":" not in sender and any(_is_in(sender,network)for network in self._allow):
   return True
  if sender not in self._refused and len(self._refused)<_REFUSALS_SHOWN:
   self._refused.append(sender)
   print(f"refused {sender}, which is not in `allow`")
  return False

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
  if address==_EVERY:
   address=_address_toward(udp.sockets,udp.sender)
   if lacks_address(reply):
    reply=with_address(reply,address)

  udp.answer(reply,udp.sender!=address)

 def close(self):
  self._station=None
  self._udp.close()
