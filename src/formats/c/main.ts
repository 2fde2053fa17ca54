/** A `main` that reads plain vectors and prints outputs as `gatefold sim` does, for the circuit with this prefix. */
export function mainFunction(prefix: string, inputs: number, outputs: number): string {
  return `#ifndef GATEFOLD_NO_MAIN
#include <stdio.h>

static int fail(unsigned long line, const char *message) {
  fprintf(stderr, "<stdin>:%lu: error: %s\\n", line, message);
  return 2;
}

int main(void) {
  static ${prefix}_circuit circuit;
  const long inputs = ${inputs}, outputs = ${outputs};
  unsigned long line;
  int c = getchar();
  ${prefix}_init(&circuit);
  for (line = 1; c != EOF; line++) {
    long digits = 0, i;
    int comment = 0;
    for (; c != EOF && c != '\\n' && c != '\\r'; c = getchar()) {
      if (comment || c == ' ' || c == '\\t' || c == '_' || c == ',' || c == ';') continue;
      if (c == '#' || (c == '/' && getchar() == '/')) comment = 1;
      else if (c != '0' && c != '1') return fail(line, "stray character; a vector holds 0 and 1");
      else if (digits++ < inputs) circuit.in[digits - 1] = c == '1';
    }
    if (c != '\\r' || (c = getchar()) == '\\n') c = c == EOF ? EOF : getchar();
    if (digits == 0 && (inputs > 0 || comment)) continue;
    if (digits != inputs) return fail(line, "the vector must have ${inputs} bits");
    if (!${prefix}_settle(&circuit)) return fail(line, "the circuit oscillates on this vector");
    if (circuit.contention) fprintf(stderr, "<stdin>:%lu: warning: contention on a shared net\\n", line);
    for (i = 0; i < outputs; i++) putchar('0' + circuit.out[i]);
    putchar('\\n');
    if (!${prefix}_clock(&circuit)) return fail(line, "the circuit oscillates on this vector");
  }
  return 0;
}
#endif`;
}
