





NAMES="T0H","T0L","T1H","T1L","period","reset"
_ROW="%-6s%12s%12s%12s  %s"


def format_ns(time_ns):
 return "%.0f ns"%time_ns if time_ns<100_000 else "%.1f us"%(time_ns/1000)


class Pulse:







 def __init__(
self,
limits_ns,
count,
least_ns,
mean_ns,
most_ns,
capped,
):
  self.limits_ns,self.count,self.capped=limits_ns,count,capped
  self.least_ns,self.mean_ns,self.most_ns=least_ns,mean_ns,most_ns
  self.margin_ns=min(least_ns-limits_ns[0],limits_ns[1]-most_ns)

 def __repr__(self):
  least,most=format_ns(self.least_ns),format_ns(self.most_ns)
  return f"<Pulse {least} to {most}, {self.count} times>"


class Measurement:

































 divider=0
 cycles=(0,0,0)

 def __init__(
self,
variant,
clock_hz,
resolution_ns,
pulses,
frames,
):
  self.variant,self.clock_hz,self.resolution_ns=variant,clock_hz,resolution_ns
  self.pulses,self.frames=pulses,frames
  found=[pulses.get(name)for name in NAMES[:4]]
  means=[pulse.mean_ns if pulse else None for pulse in found]
  self.t0h_ns,self.t0l_ns,self.t1h_ns,self.t1l_ns=means
  periods=[high+low for high,low in(means[:2],means[2:])if high and low]
  self.period_ns=max(periods)if periods else None
  self.reset_us=pulses["reset"].least_ns/1000 if "reset" in pulses else None
  self.margin_ns=min(pulse.margin_ns for pulse in found if pulse)if pulses else None
  self.bit_count=sum(pulse.count for pulse in found[0::2]if pulse)
  self.legal,self.truncated,self.shorted=True,False,False
  self.stuck=None
  self.violations=[]
  self.doubts=[]

 @property
 def verdict(self):

  return "fail" if self.violations else "inconclusive" if self.doubts else "pass"

 def __repr__(self):
  found="no pulses" if self.margin_ns is None else "margin %.0f ns"%self.margin_ns
  reasons="".join("; "+reason for reason in self.violations or self.doubts)
  return f"<Measurement {self.verdict} for {self.variant.name}: {found}{reasons}>"

 def __str__(self):
  frames="1 frame" if len(self.frames)==1 else f"{len(self.frames)} frames"
  seen=f"{self.bit_count} bits in {frames}, read to {format_ns(self.resolution_ns)}"
  lines=[f"{self.verdict} for {self.variant.name}: "+seen]
  if self.pulses:
   lines.append(_ROW%("","least","mean","most","limits"))
   lines+=[self._row(name)for name in NAMES]
  if self.truncated:
   lines.append("max_bits was reached: any later bits were not seen")
  return "\n".join(lines+self.violations+self.doubts)

 def _row(self,name):
  pulse=self.pulses.get(name)
  if not pulse:
   return "%-6s%12s"%(name,"not seen")
  least,most=pulse.limits_ns
  limits="over "+format_ns(least)if name=="reset" else "%d to %d ns"%(least,most)
  longest=format_ns(pulse.most_ns)+"+"*pulse.capped
  return _ROW%(name,format_ns(pulse.least_ns),format_ns(pulse.mean_ns),longest,limits)
