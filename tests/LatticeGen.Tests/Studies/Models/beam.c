/* y = load length^2. It takes its inputs as arguments, or else a line at a time, and then never flushes.
   A third argument names a file that gets a line for each call. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int main(int count, char **words)
{
    double load, length;
    if (count == 1) {
        while (scanf("%lf %lf", &load, &length) == 2) printf("%.17g\n", load * length * length);
        return 0;
    }

    load = atof(words[1]);
    length = atof(words[2]);
    if (count > 3) {
        FILE *log = fopen(words[3], "a");
        fprintf(log, "%s\n", words[1]);
        fclose(log);
        usleep((unsigned)(4000 * length));
    } else if (length > 2.8) {
        *(volatile int *)0 = 1;
    }

    printf("solving\n%.17g\n\n", load * length * length);
    return 0;
}
