# What it takes to compile one loop for several widths of vector, in a way that both GCC and clang
# accept. Elsewhere the marks are empty, and the compiler uses the vectors that it always may.

from libc.stdint cimport int32_t, uint16_t

cdef extern from *:
    """
    #if defined(__GNUC__) && defined(__x86_64__) && defined(__linux__) && !defined(DHPFSP_PORTABLE)
    #define DHPFSP_INLINED __attribute__((always_inline))
    #define DHPFSP_AVX2 __attribute__((target("avx2")))
    #define DHPFSP_AVX512 __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl")))
    #define DHPFSP_HAS(feature) (__builtin_cpu_supports(feature) != 0)
    #else
    #define DHPFSP_INLINED
    #define DHPFSP_AVX2
    #define DHPFSP_AVX512
    #define DHPFSP_HAS(feature) 0
    #endif
    #define DHPFSP_HAS_AVX2 DHPFSP_HAS("avx2")
    #define DHPFSP_HAS_AVX512 \
        (DHPFSP_HAS("avx512bw") && DHPFSP_HAS("avx512dq") && DHPFSP_HAS("avx512vl"))
    """
    # Return types that mean `void`, and say how to compile the function. One that is `inlined`
    # becomes part of its caller, and so gets the caller's vectors.
    ctypedef void inlined "DHPFSP_INLINED void"
    ctypedef void with_avx2 "DHPFSP_AVX2 void"
    ctypedef void with_avx512 "DHPFSP_AVX512 void"

    # What the processor that runs the program can do.
    const bint HAS_AVX2 "DHPFSP_HAS_AVX2"
    const bint HAS_AVX512 "DHPFSP_HAS_AVX512"

    # A pointer to memory that no other argument reaches, which frees the compiler to reorder.
    ctypedef uint16_t* unaliased_u16 "uint16_t* __restrict"
    ctypedef int32_t* unaliased_i32 "int32_t* __restrict"
