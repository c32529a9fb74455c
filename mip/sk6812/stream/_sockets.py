

from..import _platform
from.._base.clock import sleep_ms





EVERY="0.0.0.0"

_LARGEST=1472
_IPPROTO_IP=0
_REFUSALS_SHOWN=4


def host_address(bind):

 if _platform.chip()!="pc" and not _platform.on_cpython:
  return None
 try:
  import socket
 except ImportError:
  return None
 return getattr(socket,"HOST_ADDRESS",bind or "127.0.0.1")


def socket_address(sockets,address,port):

 if _platform.implementation=="micropython":
  return sockets.getaddrinfo(address,port)[0][-1]
 return address,port


def peer_address(sockets,peer):

 if isinstance(peer,tuple):
  return peer[0]
 return ".".join(str(part)for part in sockets.sockaddr(peer)[1])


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
   port.bind(socket_address(sockets,self._address,self._port))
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
   self._peer,self.sender=peer,peer_address(self.sockets,peer)
  return size

 def _reopen(self):
  self.open()
  if self._groups:
   self.join(self._groups,self._interface)

 def answer(self,reply,at_our_port):

  peer=socket_address(self.sockets,self.sender,self._port)if at_our_port else self._peer
  self._socket.sendto(reply,peer)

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


def is_in(address,network):

 parts=zip(address.split("."),network)
 return all(int(part)&mask==value for part,(value,mask)in parts)


class Gate:


 def __init__(self,allow):
  if isinstance(allow,str):
   allow=(allow,)
  self._allow=None if allow is None else[parse_network(text)for text in allow]
  self._refused=[]

 def admits(self,sender):

  if self._allow is None:
   return True
  if ":" not in sender and any(is_in(sender,network)for network in self._allow):
   return True
  if sender not in self._refused and len(self._refused)<_REFUSALS_SHOWN:
   self._refused.append(sender)
   print(f"refused {sender}, which is not in `allow`")
  return False
