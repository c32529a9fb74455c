

import time

from..import _platform
from.._base.checks import whole
from.._base.clock import WRAP,ticks_ms
from.._platform import const





__all__=["Timekeeper","open_timekeeper"]



_DAY_MIN=const(1440)
_LEAP_CYCLE_DAYS=const(1461)
_MARCH_1996_DAYS=const(1401)
_SATURDAY=const(5)

YEARS=range(2025,2100)


NO_OFFSET=64


def _days_until(year,month,day):
 years,months=divmod(12*(year-1996)+month-3,12)
 return _LEAP_CYCLE_DAYS*years//4+(153*months+2)//5+day-1-_MARCH_1996_DAYS


def _date_after(days):
 years,quarter_days=divmod(4*(days+_MARCH_1996_DAYS)+3,_LEAP_CYCLE_DAYS)
 months,fifth_days=divmod(5*(quarter_days//4)+2,153)
 return 1996+years+months//10,(months+2)%12+1,fifth_days//5+1


def _offset_at(rules,minute,is_local=False):




 found=0
 for at in range(0,len(rules),4):
  start=15*(rules[at]<<16|rules[at+1]<<8|rules[at+2])
  offset=15*(rules[at+3]-NO_OFFSET)
  if minute<start+offset*is_local:
   break
  found=offset
 return found


def _set_rtc(minute,second):
 days,of_day=divmod(minute,_DAY_MIN)
 date,weekday=_date_after(days),(days+_SATURDAY)%7
 clock=of_day//60,of_day%60,second
 if _platform.implementation=="circuitpython":
  import rtc

  rtc.RTC().datetime=time.struct_time(date+clock+(weekday,-1,-1))
 else:
  import machine

  machine.RTC().datetime(date+(weekday,)+clock+(0,))


class Timekeeper:












 def __init__(
self,
zone=0,
*,
server="pool.ntp.org",
port=123,
wifi=None,
):
  if not isinstance(zone,bytes):
   if isinstance(zone,str)or whole("zone",zone,-720,840)%15:
    raise ValueError("zone takes minutes in steps of 15; name a zone in [time] instead")
   zone=bytes((0,0,0,NO_OFFSET+zone//15))
  if not(server is None or isinstance(server,str)):
   raise TypeError("server must be text, such as '192.168.1.1'")
  port=whole("port",port,1,65535)
  self._rules=zone
  self.is_synced=False
  self.offset_min=None

  self._minute=self._second=self._second_ms=0
  self._is_rtc_late=False
  self._client=None
  if _platform.implementation=="cpython" or _platform.chip()=="pc":
   return
  self._trust_rtc()
  if server:
   from._sntp import Client

   try:
    self._client=Client(server,port,wifi,self._take_answer)
   except OSError as error:
    print("cannot set the clock:",error)

 def poll(self,now_ms=None):




  if self._client:
   self._client.poll(self.offset_min is not None)
  if self.offset_min is not None:
   seconds=(ticks_ms()-self._second_ms&WRAP)//1000
   if seconds:
    self._count(seconds)

 def _trust_rtc(self):

  year,month,day,hour,minute,second=tuple(time.localtime())[:6]
  if YEARS[0]<=year<=YEARS[-1]:
   local=_days_until(year,month,day)*_DAY_MIN+60*hour+minute
   self.offset_min=offset=_offset_at(self._rules,local,True)
   self._minute,self._second,self._second_ms=local-offset,second,ticks_ms()

 def _take_answer(self,minute,since_ms):

  minute,rest_ms=minute+since_ms//60_000,since_ms%60_000
  if not YEARS[0]<=_date_after(minute//_DAY_MIN)[0]<=YEARS[-1]:
   return False
  self._minute,self._second=minute,rest_ms//1000
  self._second_ms=ticks_ms()-rest_ms%1000&WRAP
  self._set_clock()
  self._is_rtc_late=True
  if not self.is_synced:
   self.is_synced=True
   print("the clock is set")
  return True

 def _count(self,seconds):
  self._second_ms=self._second_ms+1000*seconds&WRAP
  minutes,self._second=(self._second+seconds)//60,(self._second+seconds)%60
  self._minute+=minutes
  has_changed=minutes and _offset_at(self._rules,self._minute)!=self.offset_min
  if has_changed or self._is_rtc_late:
   self._set_clock()
   self._is_rtc_late=False

 def _set_clock(self):
  offset=_offset_at(self._rules,self._minute)
  _set_rtc(self._minute+offset,self._second)
  self.offset_min=offset


def open_timekeeper():




 from..import profile

 settings=profile.section("time")
 if not settings:
  raise ValueError('the profile has no [time]; add it, with such as zone = "Europe/Berlin"')
 server,port=settings["server"]
 return Timekeeper(settings["rules"],server=server,port=port,wifi=settings.get("wifi"))
