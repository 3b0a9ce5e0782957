/* A world of one with the MPICH ABI, which is as strict and as rude as a real library may be.
   MOCK_LEVEL is the thread level that it provides. With MOCK_FAIL its gathers fail. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static pthread_t first;
static int started, ended, errors_return;

static void stop(const char *cause) { printf("mock: %s\n", cause); fflush(stdout); _exit(9); }
static void on_signal(int number) { stop("its own signal handler ran"); }
static int level(void) { return getenv("MOCK_LEVEL") ? atoi(getenv("MOCK_LEVEL")) : 2; }
static int is_first(void) { return pthread_equal(first, pthread_self()) != 0; }
static int call(void) { if (level() < 2 && !is_first()) stop("called from another thread"); return 0; }

int MPIR_Dup_fn(void) { return 0; }
int MPI_Initialized(int *flag) { *flag = started; return 0; }
int MPI_Finalized(int *flag) { *flag = ended; return 0; }
int MPI_Query_thread(int *provided) { *provided = level(); return 0; }
int MPI_Is_thread_main(int *flag) { *flag = is_first(); return 0; }
int MPI_Init(void *count, void *words) { first = pthread_self(); started = 1; return 0; }

int MPI_Init_thread(void *count, void *words, int required, int *provided) {
    if (!dlsym(dlopen(NULL, RTLD_LAZY), "MPIR_Dup_fn")) stop("plug-ins would not find its symbols");
    signal(SIGSEGV, on_signal);
    signal(SIGFPE, on_signal);
    puts("mock: started");
    fflush(stdout);
    *provided = level();
    return MPI_Init(count, words);
}

int MPI_Finalize(void) { if (!is_first()) stop("ended on another thread"); ended = 1; return 0; }
int MPI_Comm_dup(int comm, int *copy) { *copy = 7; return call(); }
int MPI_Comm_free(int *comm) { return call(); }
int MPI_Comm_rank(int comm, int *rank) { *rank = 0; return call(); }
int MPI_Comm_size(int comm, int *size) { *size = 1; return call(); }
int MPI_Comm_set_errhandler(int comm, int handler) { errors_return = comm == 7 && handler == 0x54000001; return call(); }
int MPI_Error_string(int code, char *text, int *length) { *length = sprintf(text, "the cable is cut"); return 0; }

int MPI_Allgather(void *sent, int count, int type, void *received, int each, int received_type, int comm) {
    static int failures;
    if (getenv("MOCK_FAIL") && (!errors_return || failures++)) stop("aborted, or would have hung");
    memcpy(received, sent, count);
    return getenv("MOCK_FAIL") ? 15 : call();
}

int MPI_Allgatherv(void *sent, int count, int type, void *received, int *counts, int *places, int received_type, int comm) {
    memcpy(received, sent, count);
    return call();
}
