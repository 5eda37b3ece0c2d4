/* Extracted code recurses along lists of millions of items, so the program runs on a stack that is
   larger than the memory it may use. Only the pages that it touches are ever allocated. */
#include <caml/callback.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/mman.h>

static void *run(void *arguments) {
    caml_main(arguments);
    return NULL;
}

int main(int count, char **arguments) {
    (void)count;
    for (size_t size = (size_t)1 << 36; size >= (size_t)1 << 24; size /= 4) {
        char *stack = mmap(NULL, size, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        pthread_attr_t attributes;
        pthread_t thread;
        /* The lowest part is a guard: running into it raises Stack_overflow, which is reported. */
        if (stack != MAP_FAILED && !mprotect(stack, 1 << 20, PROT_NONE) &&
            !pthread_attr_init(&attributes) && !pthread_attr_setstack(&attributes, stack, size) &&
            !pthread_create(&thread, &attributes, run, arguments)) {
            pthread_join(thread, NULL);
            break;
        }
    }
    /* The OCaml program ends by calling exit, so this is reached only if it did not start. */
    fputs("ERROR there is no memory for the stack\n", stderr);
    return 2;
}
