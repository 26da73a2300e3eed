/* The tests of stepping find these lines by the words in their comments. */
volatile int sink;

static inline __attribute__((always_inline)) void emit(int value) {
  sink = value; /* emit.first */
  sink = value + 1; /* emit.second */
}

__attribute__((noipa)) int twice(int n) { /* twice.open */
  sink = n; /* twice.first */
  return 2 * n; /* twice.return */
} /* twice.close */

__attribute__((noipa)) int countdown(int n) {
  sink = n; /* countdown.first */
  if (n > 0) /* countdown.if */
    countdown(n - 1); /* countdown.again */
  sink = -n; /* countdown.after */
  return n;
}

__attribute__((noipa)) void grind(void) {
  for (int i = 0; i < 30000; i++) sink = i; /* grind.loop */
}

__attribute__((noipa)) int forward(int n) {
  return twice(n + 1); /* forward.call */
}

void (*volatile never)(void);

int main(void) {
  sink = 1; /* main.first */
  sink = twice(3); /* main.twice */
  /* main.comment */
  emit(20); /* main.emit */
  sink = countdown(2); /* main.countdown */
  grind(); /* main.grind */
  for (int i = 0; i < 2; i++) /* main.for */
    emit(i); /* main.body */
  sink = forward(8); /* main.forward */
  if (never)
    sink = 99; /* main.never */
  return 0; /* main.return */
}
