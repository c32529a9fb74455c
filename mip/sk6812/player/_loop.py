

from.._base.checks import whole
from.._base.clock import WRAP,sleep_ms,ticks_ms






LONGEST_MS=86_400_000


class Loop:


 timekeeper=None


 def __init__(self,strips,fps):
  self._strips=strips
  self.fps=fps
  self._frame_ms=self._due_ms=ticks_ms()
  self._unshown=False
  self._stopped=False
  self._left_ms=-1
  self._first=True

 @property
 def fps(self):




  return self._fps

 @fps.setter
 def fps(self,fps):
  self._fps=whole("fps",fps,1,1000)
  self._spare=0

 def _advance(self,elapsed_ms):

  raise NotImplementedError

 def _wait_ms(self,now_ms):

  wait_ms=self._due_ms-now_ms&WRAP
  return wait_ms if wait_ms<=1000 else 0

 def _draw(self,now_ms):

  spare=self._spare+1000
  interval_ms,self._spare=spare//self._fps,spare%self._fps
  if self._first or now_ms-self._due_ms&WRAP>=interval_ms:
   self._due_ms=now_ms
  self._due_ms=self._due_ms+interval_ms&WRAP
  elapsed_ms,self._frame_ms=now_ms-self._frame_ms&WRAP,now_ms
  if self._left_ms>0 and not self._first:
   self._left_ms=max(self._left_ms-elapsed_ms,0)
  self._first=False
  if self.timekeeper:
   self.timekeeper.poll()
  self._advance(elapsed_ms)
  self._unshown=True

 def _busy(self):
  for strip in self._strips:
   if strip.busy:
    return True
  return False

 def _step(self,block):




  if not self._unshown:
   now_ms=ticks_ms()
   wait_ms=self._wait_ms(now_ms)
   if wait_ms and not self._first:
    return wait_ms
   self._draw(now_ms)
  if not block and self._busy():
   return 1
  self._unshown=False
  for strip in self._strips:
   strip.show()
  return self._wait_ms(ticks_ms())

 def step(self):





  if self._busy():
   return self._wait_ms(ticks_ms())or 1
  return self._step(True)

 def _begin(self,duration_ms):
  endless=duration_ms is None
  self._left_ms=-1 if endless else whole("duration_ms",duration_ms,0,LONGEST_MS)
  self._unshown=self._stopped=False
  self._first=True

 def _done(self):
  return self._stopped or not(self._left_ms or self._unshown)

 def run(self,duration_ms=None):

  self._begin(duration_ms)
  while True:
   wait_ms=self._step(True)
   if self._done():
    return
   sleep_ms(wait_ms)

 def run_async(self,duration_ms=None):





  self._begin(duration_ms)
  return self._task()

 async def _task(self):
  import asyncio


  pause=getattr(asyncio,"sleep_ms",None)or(lambda ms:asyncio.sleep(ms/1000))
  while not self._stopped:
   wait_ms=self._step(False)
   if self._done():
    return
   await pause(wait_ms)

 def stop(self):

  self._stopped=True
