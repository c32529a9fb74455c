

from..import _backends,_platform









class Sender:


























 def __init__(
self,strip,pixels,output,backend
):
  self.strip,self.pixels,self.output,self.backend=strip,pixels,output,backend
  self.sending=False
  self.grouped=False
  self.frame_requested=False
  self.outdated=False
  self.switch_requested=False
  self.switch=None
  self.powered=True
  output.attach(self)

 def show(self):

  if self.sending:
   self.frame_requested=self.outdated=True
   return
  second_try=False
  while True:
   try:
    self.sending=True
    self.make_frame()
    if self.powered:
     self.backend.start()
    self.sending=False
   except BaseException:
    self.sending=False
    self.catch_up()
    raise
   if self.switch_requested:
    self.catch_up()
   if not self.outdated:
    return
   if second_try:
    return self._show_later()
   second_try=True

 def make_frame(self):

  wire=self.backend.wire
  if wire is None:
   self.catch_up()
  self.backend.wait_for_wire()
  self.frame_requested=self.outdated=False
  self.output.current.render(wire,self.pixels)
  if self.outdated and _platform.implementation=="micropython":
   self._make_frame_undisturbed(wire)

 def _make_frame_undisturbed(self,wire):

  from machine import disable_irq,enable_irq

  state=disable_irq()
  try:
   self.frame_requested=self.outdated=False
   self.output.current.render(wire,self.pixels)
  finally:
   enable_irq(state)

 def _show_later(self):

  if _platform.implementation=="micropython":
   from micropython import schedule

   try:
    schedule(Sender.show_if_outdated,self)
   except RuntimeError:
    pass

 def show_if_outdated(self):

  if self.outdated and self.is_open():
   self.strip.show()

 def wait(self):
  if self.frame_requested:
   self.send_requested()
  self.backend.wait()

 def close(self):
  if self.frame_requested:
   self.send_requested()
  _backends.release(self.backend)

 def send_requested(self):

  if not self.is_open():
   return
  if not self.sending:
   return self.strip.show()
  from.._base.clock import sleep_ms



  self.backend.wait()
  sleep_ms(self.output.variant.reset_us//1000+1)
  _backends.note_disturbance()
  try:
   self.make_frame()
   if self.powered:
    self.backend.start()
  finally:
   self.outdated=True

 def send_dimmed(self,share):

  in_group,backend,wire=self.sending,self.backend,self.backend.wire
  if not in_group:
   self.frame_requested=self.outdated=False
  try:
   self.sending=True
   if wire is not None:
    backend.wait_for_wire()
    current=self.output.current
    if current.limit:
     current.dim(wire,share)
    if self.powered:
     backend.start()
   self.sending=in_group
  except BaseException as error:
   self.sending=in_group

   if self.is_open()or not isinstance(error,Exception):
    raise
  finally:
   if not in_group:
    self.obey_switch()
  if not in_group:
   self.show_if_outdated()

 def obey_switch(self):

  while self.switch_requested:
   try:
    self.sending,self.switch_requested=True,False
    self.powered=False
    self.backend.wait()
    self.powered=self.switch.settle()
    if self.powered and self.is_open():
     self.backend.start()
    self.sending=False
   except BaseException:
    self.sending=False
    self.catch_up()
    raise

 def switch_when_free(self):

  if not self.sending:
   self.frame_requested=self.outdated=False
   self.obey_switch()
   self.show_if_outdated()

 def set_grouped(self,grouped):
  self.sending=self.grouped=grouped

 def catch_up(self):

  self.obey_switch()
  if not self.is_open():
   from.._base.errors import closed

   raise closed()

 def is_open(self):
  return self.backend.wire is not None

 def deserves_more_current(self):

  limit=self.output.current.limit
  return limit is not None and limit.is_dimmed_too_much()
