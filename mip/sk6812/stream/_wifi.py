

import os

from..import _platform
from.._base.clock import WRAP,ticks_ms





PASSWORD_FILE="sk6812_wifi.txt"
PASSWORD_VARIABLE="SK6812_WIFI_PASSWORD"

_EPERM=1
_CHECK_MS=500
_RETRY_MS=15000
_DNS_PORT=53

opened=None


def _password():

 try:
  with open("/"+PASSWORD_FILE,"rb")as file:
   return file.read(80).replace(b"\xef\xbb\xbf",b"").rstrip(b"\r\n")
 except OSError:
  pass
 if hasattr(os,"getenv"):
  for name in(PASSWORD_VARIABLE,"CIRCUITPY_WIFI_PASSWORD"):
   value=os.getenv(name)
   if value is not None:
    return str(value).encode()
 raise OSError(f"no Wi-Fi password; set {PASSWORD_VARIABLE} and run sk6812 deploy")


def create(name,hostname="",otherwise=""):




 global opened
 try:
  opened=(Radio if _platform.implementation=="circuitpython" else Wlan)(name,hostname)
 except(ImportError,AttributeError):
  otherwise=otherwise or '"adalight" over USB'
  raise OSError("this board has no Wi-Fi; use one that has, or "+otherwise)
 return opened


class Station:








 def __init__(self,name):
  if name:
   _password()
  else:
   print("no `wifi` is set, so other code must join a network")
  self._name=name
  self.address=None
  self._told=None
  self._checked_ms=ticks_ms()-_CHECK_MS&WRAP
  self._tried_ms=-1

 def changed(self,now_ms):

  self.watch(now_ms)
  before,self._told=self._told,self.address
  return self.address!=before

 def watch(self,now_ms,retry_ms=None):

  retry_ms=retry_ms or _RETRY_MS
  if now_ms-self._checked_ms&WRAP<_CHECK_MS:
   return
  self._checked_ms=now_ms
  before,self.address=self.address,self._address()
  if self.address:
   self._tried_ms=-1
  elif before:
   print("Wi-Fi dropped")
  elif self._name and(self._tried_ms<0 or now_ms-self._tried_ms&WRAP>=retry_ms):
   print("joining",repr(self._name))
   self._join(self._name)
   self._tried_ms=ticks_ms()&WRAP

 def name_server(self):

  raise NotImplementedError

 def _address(self):
  raise NotImplementedError

 def _join(self,name):
  raise NotImplementedError


class Wlan(Station):


 def __init__(self,name,hostname):
  import socket

  import network

  if hostname:
   network.hostname(hostname)
  self.sockets,self._network=socket,network
  self._wlan=wlan=network.WLAN(network.STA_IF)
  super().__init__(name)
  wlan.active(True)
  try:
   wlan.config(pm=wlan.PM_NONE)
  except(OSError,ValueError,RuntimeError,AttributeError):
   pass
  self.mac=wlan.config("mac")

 def name_server(self):
  return self._wlan.ifconfig()[3],_DNS_PORT

 def _address(self):
  return self._wlan.ifconfig()[0]if self._wlan.isconnected()else None

 def _join(self,name):
  wlan,network=self._wlan,self._network
  if self._tried_ms>=0:
   status=wlan.status()
   if status==network.STAT_WRONG_PASSWORD:
    print("the network refused the password")
   elif status==network.STAT_NO_AP_FOUND:
    print("no such network in range; it must be on 2.4 GHz")
  try:
   wlan.disconnect()
   wlan.connect(name,_password())
  except(OSError,RuntimeError)as error:
   print("cannot join:",error)
   if error.args==(_EPERM,):
    print("the radio did not start; leave it one PIO state machine")


class Radio(Station):


 def __init__(self,name,hostname):
  import socketpool
  import wifi

  self._radio=radio=wifi.radio
  super().__init__(name)
  radio.enabled=True
  if hostname:
   radio.hostname=hostname
  if hasattr(wifi,"PowerManagement"):
   radio.power_management=wifi.PowerManagement.NONE
  self.sockets=socketpool.SocketPool(radio)
  self.mac=radio.mac_address

 def name_server(self):
  address=self._radio.ipv4_dns
  if address is None:
   raise OSError("the network has no DNS")
  return str(address),_DNS_PORT

 def _address(self):
  address=self._radio.ipv4_address if self._radio.connected else None
  return None if address is None else str(address)

 def _join(self,name):
  try:
   self._radio.connect(name,_password())
  except(OSError,ValueError)as error:
   print("cannot join:",error)
