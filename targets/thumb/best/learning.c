/* What level best keeps for a channel, and how it learns: best-state.ts, best-predictor.ts,
   best-step.ts and the `learn` methods in src/sensor/best, which explain the numbers. */

enum { OWN_TAPS = 8, NEIGHBOURS = 3, TAPS = OWN_TAPS + NEIGHBOURS, RECENT_COUNT = 8 };
enum { MOST_INPUT = 0x3fffff, MOST_PULLED_ERROR = 0x3fffff, MOST_WEIGHT = 0xfffff };
enum { CERTAIN = 4096, MOST_ERROR = 0x3fffffff, COPY_REACH = 16 };
enum { STEP_ONE = 1024, LEAST_STEP = 2 * STEP_ONE, MOST_STEP_CHANGE = 0xfffff, MOST_STEPS = 64 };
enum { STEP_TRUSTED = 180, STEP_DROPPED = 80, STEP_FIRST_RATE = 104 };
enum { USUAL_SURPRISE = 16, MOST_SURPRISE = 64, QUICK_SPAN = 4, SLOW_SPAN = 24, RATE_SPAN = 32 };

typedef struct {
  int32_t last, run, quickError, slowError, predictorGain, inputSize, step, stepRate;
  int32_t repeatRate, copyRate, copySource, recentRate;
  int32_t changes[OWN_TAPS], weights[TAPS], recent[RECENT_COUNT];
  Context contexts[CONTEXTS];
} BestChannel;
MUST_HAVE_SIZE(BestChannel, 228);

/* What coding a value works out, and learning from it needs again. */
typedef struct {
  int32_t inputs[TAPS];
  /* In 16ths. */
  int64_t linear, expected;
  uint32_t usual;
} Prediction;

static BestChannel *bestChannels(Writer *w) {
  return (BestChannel *)(sharedContexts(w) + SHARED_CONTEXTS);
}

static int32_t clip(int32_t value, int32_t most) {
  return value > most ? most : value < -most ? -most : value;
}

static uint32_t distanceOf(int64_t value, uint32_t most) {
  if (value < 0) value = -value;
  return value < most ? value : most;
}

/* Inputs that a channel lacks are 0, and so change nothing. */
static void predict(BestChannel *channel, int index, Prediction *p) {
  int64_t sum = 0;
  for (int tap = 0; tap < TAPS; tap++) {
    int back = tap - OWN_TAPS + 1;
    int32_t input = back < 1 ? channel->changes[tap] : back > index ? 0 : channel[-back].changes[0];
    p->inputs[tap] = clip(input, MOST_INPUT);
    sum += (int64_t)channel->weights[tap] * p->inputs[tap];
  }
  p->linear = sum >> 11;
  p->expected = channel->predictorGain >= 0 ? p->linear : 0;
  p->usual = (uint32_t)(channel->quickError + channel->slowError) >> 1;
}

static void average(Writer *w, int32_t *mean, int32_t sample, uint32_t span) {
  if (span > w->rowsInFrame) span = w->rowsInFrame;
  *mean += divideDown((int64_t)sample - *mean + (span >> 1), span);
}

static void learnWeights(Writer *w, BestChannel *channel, Prediction *p, int64_t miss) {
  int32_t size = 0, usualSize = channel->inputSize;
  int32_t error = distanceOf(miss, distanceOf(4 * (int64_t)channel->slowError + 32, MOST_PULLED_ERROR));
  uint64_t norm = ((int64_t)usualSize * usualSize >> 2) + ((int64_t)error * error >> 7) + 8;
  uint32_t pull = error * (256 + 4096 / (w->rowsInFrame + 16));
  for (int tap = 0; tap < TAPS; tap++) norm += (int64_t)p->inputs[tap] * p->inputs[tap];
  for (int tap = 0; tap < TAPS; tap++) {
    int32_t input = p->inputs[tap];
    uint32_t magnitude = input < 0 ? -input : input;
    int32_t move = divide((uint64_t)pull * magnitude, norm);
    if ((input < 0) != (miss < 0)) move = -move;
    channel->weights[tap] = clip(channel->weights[tap] + move, MOST_WEIGHT);
    size += magnitude;
  }
  channel->inputSize += (size - usualSize) >> 4;
}

static void learnErrors(Writer *w, BestChannel *channel, Prediction *p, int32_t change) {
  int64_t sixteenths = 16 * (int64_t)change;
  uint32_t most = MOST_ERROR;
  if (w->rowsInFrame > 2) most = distanceOf(64 * (int64_t)p->usual + 4096, most);
  uint32_t error = distanceOf(sixteenths - p->expected, most);
  w->surprise = distanceOf(divide(16 * (uint64_t)(error + 4), p->usual + 4), MOST_SURPRISE);
  average(w, &channel->quickError, error, QUICK_SPAN);
  average(w, &channel->slowError, error, SLOW_SPAN);
  int32_t gain = distanceOf(sixteenths, most) - distanceOf(sixteenths - p->linear, most);
  average(w, &channel->predictorGain, gain, RATE_SPAN);
  learnWeights(w, channel, p, sixteenths - p->linear);
}

static int rankOf(BestChannel *channel, int32_t value) {
  int rank = 0;
  while (rank < RECENT_COUNT && channel->recent[rank] != value) rank++;
  return rank;
}

static void pushFront(int32_t *list, int moved, int32_t value) {
  for (; moved; moved--) list[moved] = list[moved - 1];
  list[0] = value;
}

static void learnCopy(BestChannel *channel, int index, int32_t change, bool wasCopy) {
  int32_t rate = channel->copyRate;
  channel->copyRate += ((wasCopy ? CERTAIN : 0) - rate) >> 4;
  if (wasCopy || rate >= CERTAIN / 8) return;
  for (int back = atMost(index, COPY_REACH); back; back--)
    if (channel[-back].changes[0] == change) channel->copySource = index - back;
}

static void learnRecent(BestChannel *channel, int rank, int32_t left) {
  channel->recentRate += ((rank < RECENT_COUNT ? CERTAIN : 0) - channel->recentRate) >> 5;
  pushFront(channel->recent, atMost(rank, RECENT_COUNT - 1), left);
}

static void learnStep(BestChannel *channel, uint32_t distance) {
  if (distance > MOST_STEP_CHANGE) return;
  distance *= STEP_ONE;
  uint32_t step = channel->step, count = step ? (distance + (step >> 1)) / step : 0;
  int32_t rate = channel->stepRate, miss = distance - count * step;
  uint32_t off = miss < 0 ? -miss : miss;
  if (off <= step / 12 || (off <= STEP_ONE && step > 5 * STEP_ONE)) {
    if (count && count < MOST_STEPS) rate += (256 - rate) >> 3;
    int32_t move = divide(off * count, 8 * (uint64_t)count * count + 16);
    channel->step += miss < 0 ? -move : move;
  } else if ((rate -= rate >> 3) < STEP_DROPPED) {
    channel->step = off >= LEAST_STEP ? off : distance;
    rate = STEP_FIRST_RATE;
  }
  channel->stepRate = rate;
}
