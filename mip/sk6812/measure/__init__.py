

from..import _platform,variants
from.._base import checks,clock
from.._platform import const
from._analysis import analyze
from._result import Measurement,Pulse









__all__=["Measurement","Pulse","measure"]


_DEFAULT_BITS=4096,2048,1024,512,256
_MOST_SKIPPED_BITS=const(65_535*32)
_QUICK_LOOKS=const(32)
_SHORTED_TO_IDLE=1,0


def measure(
pin,
send,
variant="any",
*,
max_bits=None,
skip_bits=0,
timeout_ms=200,
invert=False,
):























 if not callable(send):
  raise TypeError("send must be a function that sends a frame, such as strip.show")
 limits=variants.get(variant)
 sizes=(
_DEFAULT_BITS if max_bits is None else(checks.integer("max_bits",max_bits,24,10**5),)
)
 checks.integer("timeout_ms",timeout_ms,0,60_000)
 if checks.integer("skip_bits",skip_bits,0,_MOST_SKIPPED_BITS)%8:
  raise ValueError(f"skip_bits {skip_bits} is no whole bytes; use a multiple of 8")
 sampler=_sampler_class()(pin,sizes,checks.flag("invert",invert))
 try:
  sampler.open()
  began_quiet=_start_when_quiet(sampler,timeout_ms)
  if skip_bits:
   sampler.start(skip_bits)
  send()
  skipping_ms=skip_bits*limits.period_ns[1]//1_000_000
  idle=_await_end(sampler,timeout_ms+skipping_ms,limits.reset_us)
  count=sampler.stop()
  if skip_bits and not count and(skipped:=sampler.skipped_bits()):
   raise ValueError(f"only {skipped} bits came; use fewer skip_bits")
  sampler.close()
 finally:
  sampler.close()
 starts_late,truncated=bool(skip_bits)or not began_quiet,count==len(sampler.words)
 words=sampler.words[:count]
 return analyze(limits,sampler.clock_hz,words,idle,starts_late,truncated,invert)


def _sampler_class():
 if not _platform.chip().startswith("rp2"):
  raise OSError("measure needs an RP2040 or RP2350; use a logic analyzer and `sk6812 check`")
 if _platform.implementation=="circuitpython":
  from._circuitpython import CircuitPythonSampler

  return CircuitPythonSampler
 from._micropython import MicroPythonSampler

 return MicroPythonSampler


def _ms_since(then_ms):
 return(clock.ticks_ms()-then_ms)&clock.WRAP


def _start_when_quiet(sampler,timeout_ms):

 began_ms=clock.ticks_ms()
 while True:
  sampler.start(0)
  clock.sleep_ms(1)
  if not sampler.count():
   return True
  if _ms_since(began_ms)>=timeout_ms:
   sampler.start(0)
   return False


def _await_end(sampler,timeout_ms,reset_us):


 levels=sampler.levels(_QUICK_LOOKS)
 began_ms=clock.ticks_ms()
 while not sampler.count():
  if levels!=_SHORTED_TO_IDLE:
   levels=sampler.levels()
  if _ms_since(began_ms)>timeout_ms:
   return levels
  clock.sleep_ms(1)
 seen=0
 while seen<(count:=sampler.count()):

  seen,levels=count,sampler.levels()
  clock.sleep_ms(reset_us//1000+2)
 return levels
