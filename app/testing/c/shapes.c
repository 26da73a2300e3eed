#include "shapes.h"

static int calls;
volatile int sink;

int unused(int n) {
  return n * calls;
}

__attribute__((noinline)) int report(int value) {
  calls++;
  sink = value;
  return calls;
}

int relay(int value, int extra) {
  return report(value * 2 + extra);
}

int area(const shape *which) {
  static int last = -3;
  int across = width(&which->corners[0], &which->corners[1]);
  int down = which->corners[1].y - which->corners[0].y;
  report(across);
  last = across * down;
  return last;
}

long long widen(long long big, int by) {
  long long sum = big + by;
  report(by);
  return sum << 1;
}
