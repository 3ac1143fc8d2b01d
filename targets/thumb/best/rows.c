/* As src/sensor/best/best-model.ts and best-row-writer.ts, by the rules of format version 2. */

static void codeCount(Writer *w, BestChannel *channel, uint32_t count, int64_t expected,
                      uint32_t spread, bool skipsZero) {
  uint32_t nearest = (expected + 8) >> 4;
  uint32_t side = (uint32_t)((expected + 8) & 15) > 8 ? -1 : 1;
  uint32_t folded = fold((count - nearest) * side);
  if (skipsZero && folded > fold(-nearest * side)) folded--;
  if (w->rowsInFrame == 1) {
    codePlain(w, folded);
    return;
  }
  uint32_t typical = spread + spread / 2 + 11, size = bitSize(typical);
  uint32_t upperHalf = (typical >> (size - 2)) & 1;
  codeMagnitude(w, channel->contexts + SIZE + upperHalf * SIZE_COUNT, size - 4, folded);
}

static void codeSteps(Writer *w, BestChannel *channel, int32_t change, int64_t expected,
                      uint32_t spread, uint32_t step) {
  int32_t steps = divideDown(2 * STEP_ONE * (int64_t)change + step, 2 * step);
  codeCount(w, channel, steps, divideDown(expected * STEP_ONE, step), spread, false);
  uint32_t onStep = ((int64_t)steps * step + STEP_ONE / 2) >> 10;
  codeMagnitude(w, channel->contexts + REST, 0, fold(change - onStep));
}

/* False if the value is none of the recent ones. */
static bool codeRank(Writer *w, BestChannel *channel, int rank) {
  if (!codeAdaptive(w, channel->contexts + RECENT, rank < RECENT_COUNT)) return false;
  int coded = 0;
  while (coded < RECENT_COUNT - 1 && codeAdaptive(w, sharedContexts(w) + RANK + coded, rank > coded))
    coded++;
  return true;
}

static Context *repeatContext(BestChannel *channel, int index) {
  int run = channel->run < 5 ? channel->run : channel->run < 24 ? 5 : 6;
  return channel->contexts + REPEAT + 2 * run + (index && !channel[-1].changes[0]);
}

static void codeValue(Writer *w, BestChannel *channel, int index, int32_t value) {
  Prediction p;
  predict(channel, index, &p);
  bool hasStep = channel->step >= LEAST_STEP && channel->stepRate >= STEP_TRUSTED;
  uint32_t step = hasStep ? channel->step : STEP_ONE;
  uint32_t spread = divide((uint64_t)p.usual * ((112 + w->surprise) * 8), step);
  int32_t worthwhile = CERTAIN * 16 / (spread + 8);
  bool offersRepeat = 4 * channel->repeatRate > 3 * worthwhile || 2 * channel->repeatRate > CERTAIN;
  int32_t copied = index ? bestChannels(w)[channel->copySource].changes[0] : 0;
  int32_t last = channel->last, change = (uint32_t)value - last;
  int rank = rankOf(channel, value);

  bool isGuessed =
      (offersRepeat && codeAdaptive(w, repeatContext(channel, index), !change)) ||
      (copied && channel->copyRate > 2 * worthwhile &&
       codeAdaptive(w, channel->contexts + COPY, change == copied)) ||
      (channel->recentRate > 4 * worthwhile && codeRank(w, channel, rank));
  if (!isGuessed && hasStep) codeSteps(w, channel, change, p.expected, spread, step);
  else if (!isGuessed) codeCount(w, channel, change, p.expected, spread, offersRepeat);

  channel->last = value;
  if (!index && w->flags & HAS_TIME && w->rowsInFrame == 1) return;
  if (change || !offersRepeat) learnErrors(w, channel, &p, change);
  else w->surprise = USUAL_SURPRISE;
  if (change) {
    learnCopy(channel, index, change, change == copied);
    learnRecent(channel, rank, last);
    learnStep(channel, change < 0 ? -(uint32_t)change : (uint32_t)change);
  }
  average(w, &channel->repeatRate, change ? 0 : CERTAIN, RATE_SPAN);
  channel->run = change ? 0 : channel->run + 1;
  pushFront(channel->changes, OWN_TAPS - 1, change);
}

static void startContexts(Context *contexts, int count) {
  while (count--) contexts[count] = EVEN;
}

/* The model is all zeros before row 0. */
static void putFirstBestRow(Writer *w) {
  restartCoder(w);
  startContexts(sharedContexts(w), SHARED_CONTEXTS);
  for (uint32_t index = 0; index < w->channels; index++) {
    BestChannel *channel = bestChannels(w) + index;
    Column *column = w->columns + index;
    startContexts(channel->contexts, CONTEXTS);
    if (column->isPresent) codePlain(w, fold(channel->last = column->level));
    else {
      codeEven(w, PLAIN_MISSING, PLAIN_SIZE_BITS);
      channel->run = -1;
    }
  }
}

static void putLaterBestRow(Writer *w) {
  BestChannel *channels = bestChannels(w);
  Column *columns = w->columns;
  bool presenceChanges = false, toggled = false;
  for (uint32_t index = 0; index < w->channels; index++)
    presenceChanges |= columns[index].isPresent == (channels[index].run < 0);
  codeAdaptive(w, sharedContexts(w) + PRESENCE_CHANGES, presenceChanges);
  w->surprise = USUAL_SURPRISE;
  for (uint32_t index = 0; index < w->channels; index++) {
    if (presenceChanges) {
      bool wasAbsent = channels[index].run < 0;
      toggled = codeAdaptive(w, sharedContexts(w) + TOGGLES + 2 * wasAbsent + toggled,
                             columns[index].isPresent == wasAbsent);
      if (toggled) channels[index].run = wasAbsent - 1;
    }
    if (columns[index].isPresent) codeValue(w, channels + index, index, columns[index].level);
  }
}
