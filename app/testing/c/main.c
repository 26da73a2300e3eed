#include "shapes.h"

static int calls = 7;
shape shapes[2] = {
  {"box", {{1, 2}, {11, 22}}, GREEN, 1, -7, 1500, {0x80ff0a27}, &shapes[1]},
  {"it's", {{-5, 0}, {400, 3}}, NONE, 0, 9, 3, {1}, 0},
};
short grid[2][3] = {{1, -2, 3}, {4, 5, -6}};
enum flags style = SOLID | HOLLOW;
const char *greeting = "hello\n";
float ratio = 0.1f;
double precise = -2.5e-7;
_Bool ready = 1;
unsigned long long huge = 0xfedcba9876543210;
int (*callback)(int) = report;

__attribute__((noinline)) static int factorial(int n) {
  if (n < 2)
    return report(n);
  int rest = factorial(n - 1);
  report(rest);
  return n * rest;
}

__attribute__((noinline)) int squares(int count) {
  int table[count];
  int total = 0;
  for (int i = 0; i < count; i++)
    table[i] = i * i;
  for (int i = 0; i < count; i++) {
    int total_before = total;
    total = total_before + table[i];
  }
  return total;
}

__attribute__((noinline)) int moved(struct point by, signed char scale) {
  struct point origin = {3, 4};
  struct point end = {origin.x + by.x, origin.y + by.y};
  const int offset = -40;
  callback(end.y);
  return width(&origin, &end) * scale + offset;
}

int main(void) {
  int total = 0;
  for (const shape *each = shapes; each; each = each->next)
    total += area(each);
  total += factorial(calls - 4);
  total += squares(calls - 4);
  total += moved(shapes[0].corners[1], -2);
  total += relay(calls, 5);
  long long wide = widen(-5000000000, calls++);
  report(wide >> 32);
  return total & 127;
}
