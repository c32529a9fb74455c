







from array import array

SIZE=0
CHANNELS=1
THRESHOLD=2
THRESHOLD_RISE=3
PLACES=4
TABLE_STARTS=8
SUMS=12
SCALE=16


WHITE_REPLACES=17
WHITE_MASK=20
WHITE_MOST=21


LIT_WEIGHTS=22
LIT_ONE_STEP=26
LIT_SHARE=27

WORDS=28


def new_job(order):

 job=array("i",bytes(4*WORDS))
 job[CHANNELS],job[THRESHOLD]=len(order),128
 for place in range(len(order)):
  job[PLACES+order[place]]=place
 return job
