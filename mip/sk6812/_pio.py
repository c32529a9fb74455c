








from._platform import const







RESET_SLACK_US=20

LEAST_ONE_NS,LEAST_PERIOD_NS=625,1200


_PINS=const(0)
_X=const(1)
_Y=const(2)
_NULL=const(3)
_NOT=const(8)
_ALWAYS=const(0)
_X_IS_ZERO=const(1)

_LONGEST_PHASE=const(16)


def strip_program(cycles):

 head,body,tail=cycles
 next_bit,zero=0,3
 return(
out(_X,1,side=0,delay=tail-1),
jmp(_X_IS_ZERO,zero,side=1,delay=head-1),
jmp(_ALWAYS,next_bit,side=1,delay=body-1),
mov(_Y,_Y,side=0,delay=body-1),
)


def lanes_program(cycles,width):

 head,body,tail=cycles
 return(
out(_X,width),
mov(_PINS,_NOT|_NULL,delay=head-1),
mov(_PINS,_X,delay=body-1),
mov(_PINS,_NULL,delay=tail-2),
)





def jmp(condition,address,side=0,delay=0):
 return 0b000<<13|side<<12|delay<<8|condition<<5|address


def out(destination,bits,side=0,delay=0):
 return 0b011<<13|side<<12|delay<<8|destination<<5|bits


def mov(destination,source,side=0,delay=0):
 return 0b101<<13|side<<12|delay<<8|destination<<5|source


def period_range_ns(variant):

 least,most=variant.period_ns
 least=max(least,LEAST_PERIOD_NS)
 return least,min(most,least+(50 if least<=1250 else least//4))


def fit(variant,clock_hz):








 khz=clock_hz//1000
 least,most=period_range_ns(variant)
 allows_long_one=min(variant.t1h_ns[1],most-variant.t1l_ns[0])>LEAST_ONE_NS
 long_one=LEAST_ONE_NS*khz+1 if allows_long_one else 0
 t0h_least,t0h_most,t0l_least,t0l_most,t1h_least,t1h_most,t1l_least,t1l_most=[
min(limit,2*most)*khz
for limit in variant.t0h_ns+variant.t0l_ns+variant.t1h_ns+variant.t1l_ns
]
 kept=variant._preferred and fit(variant._preferred,clock_hz)
 best,best_score=None,(0,-1)

 for clocks in range(-(-least*clock_hz//10**9),most*clock_hz//10**9+1):
  period=clocks*1_000_000

  zero_least=max(t0h_least,period-t0l_most)
  zero_most=min(t0h_most,period-t0l_least)
  one_least=max(t1h_least,period-t1l_most)
  one_most=min(t1h_most,period-t1l_least)
  if kept and clocks==kept[0]*sum(kept[1]):
   cycle,(head,body,_)=kept[0]*1_000_000,kept[1]
   if(
zero_least<=head*cycle<=zero_most
and one_least<=(head+body)*cycle<=one_most
):
    return kept
  for total in range(4,3*_LONGEST_PHASE+1):
   if clocks%total:
    continue
   cycle=period//total

   first=max(-(-max(one_least,long_one)//cycle),total-_LONGEST_PHASE,2)
   for one in range(first,min(one_most//cycle,total-2,2*_LONGEST_PHASE)+1):
    zero=(zero_least+zero_most+cycle)//(2*cycle)
    zero=max(min(zero,one-1,_LONGEST_PHASE),one-_LONGEST_PHASE,1)
    zero_margin=min(zero*cycle-zero_least,zero_most-zero*cycle)
    one_margin=min(one*cycle-one_least,one_most-one*cycle)
    score=(min(zero_margin,one_margin),zero_margin+one_margin)
    if score>best_score:
     best,best_score=(clocks//total,(zero,one-zero,total-one)),score
 return best
