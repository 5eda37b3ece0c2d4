//! The vector operations that differ between processors.

pub trait Run: Copy + Sync {
    /// Runs `body` with this processor's instructions enabled.
    fn run(self, body: impl FnOnce());
}

/// Vectors of `W` lanes of 32 bits. An operand's lane holds a pair of signed 16-bit numbers.
pub trait Lanes<const W: usize>: Run {
    /// Adds to each lane of `sum` the dot product of the pair `a` with that lane's pair in `b`.
    fn multiply_add(self, sum: [i32; W], a: i32, b: [i32; W]) -> [i32; W];
}

/// Vectors of `W` lanes of 64 bits.
pub trait LongLanes<const W: usize>: Run {
    /// Adds to each lane of `sum` the product of `a` with the signed low half of that lane in `b`.
    #[inline(always)]
    fn multiply_add_long(self, sum: [i64; W], a: i32, b: [i64; W]) -> [i64; W] {
        std::array::from_fn(|i| sum[i] + i64::from(a) * i64::from(b[i] as i32))
    }

    /// The same for integers below 2^53 in floating point, where it is exact.
    #[inline(always)]
    fn multiply_add_float(self, sum: [f64; W], a: f64, b: [f64; W]) -> [f64; W] {
        std::array::from_fn(|i| sum[i] + a * b[i])
    }

    /// In each lane, the unsigned low half plus `weight` times the signed high half.
    #[inline(always)]
    fn fold(self, sum: [i64; W], weight: i32) -> [i64; W] {
        let (mut low, mut high) = (sum, sum);
        for i in 0..W {
            (low[i], high[i]) = (sum[i] & 0xffff_ffff, (sum[i] as u64 >> 32) as i64);
        }
        self.multiply_add_long(low, weight, high)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Portable;

impl Run for Portable {
    #[inline(always)]
    fn run(self, body: impl FnOnce()) {
        body();
    }
}

macro_rules! run_with_pulp {
    ($architecture:literal, $lanes:ty) => {
        #[cfg(target_arch = $architecture)]
        impl Run for $lanes {
            #[inline(always)]
            fn run(self, body: impl FnOnce()) {
                self.vectorize(body);
            }
        }
    };
}
run_with_pulp!("x86_64", pulp::x86::V3);
run_with_pulp!("x86_64", pulp::x86::V4);
run_with_pulp!("aarch64", pulp::aarch64::Neon);

impl Lanes<4> for Portable {
    #[inline(always)]
    fn multiply_add(self, sum: [i32; 4], a: i32, b: [i32; 4]) -> [i32; 4] {
        let low = |pair: i32| i32::from(pair as i16);
        std::array::from_fn(|i| sum[i] + low(a) * low(b[i]) + (a >> 16) * (b[i] >> 16))
    }
}

#[cfg(target_arch = "x86_64")]
impl Lanes<8> for pulp::x86::V3 {
    #[inline(always)]
    fn multiply_add(self, sum: [i32; 8], a: i32, b: [i32; 8]) -> [i32; 8] {
        use pulp::cast;
        let products = self.avx2._mm256_madd_epi16(self.avx._mm256_set1_epi32(a), cast(b));
        cast(self.avx2._mm256_add_epi32(cast(sum), products))
    }
}

#[cfg(target_arch = "x86_64")]
impl Lanes<16> for pulp::x86::V4 {
    #[inline(always)]
    fn multiply_add(self, sum: [i32; 16], a: i32, b: [i32; 16]) -> [i32; 16] {
        use pulp::cast;
        let products = self.avx512bw._mm512_madd_epi16(self.avx512f._mm512_set1_epi32(a), cast(b));
        cast(self.avx512f._mm512_add_epi32(cast(sum), products))
    }
}

#[cfg(target_arch = "aarch64")]
impl Lanes<4> for pulp::aarch64::Neon {
    #[inline(always)]
    fn multiply_add(self, sum: [i32; 4], a: i32, b: [i32; 4]) -> [i32; 4] {
        use pulp::cast;
        let (neon, a, b) = (self.neon, cast([a; 4]), cast(b));
        let low = neon.vmull_s16(neon.vget_low_s16(a), neon.vget_low_s16(b));
        cast(neon.vaddq_s32(cast(sum), neon.vpaddq_s32(low, neon.vmull_high_s16(a, b))))
    }
}

impl LongLanes<2> for Portable {}

#[cfg(target_arch = "aarch64")]
impl LongLanes<2> for pulp::aarch64::Neon {}

#[cfg(target_arch = "x86_64")]
impl LongLanes<4> for pulp::x86::V3 {
    #[inline(always)]
    fn multiply_add_long(self, sum: [i64; 4], a: i32, b: [i64; 4]) -> [i64; 4] {
        use pulp::cast;
        let products = self.avx2._mm256_mul_epi32(self.avx._mm256_set1_epi32(a), cast(b));
        cast(self.avx2._mm256_add_epi64(cast(sum), products))
    }

    #[inline(always)]
    fn multiply_add_float(self, sum: [f64; 4], a: f64, b: [f64; 4]) -> [f64; 4] {
        pulp::cast(self.fma._mm256_fmadd_pd(pulp::cast([a; 4]), pulp::cast(b), pulp::cast(sum)))
    }
}

#[cfg(target_arch = "x86_64")]
impl LongLanes<8> for pulp::x86::V4 {
    #[inline(always)]
    fn multiply_add_long(self, sum: [i64; 8], a: i32, b: [i64; 8]) -> [i64; 8] {
        use pulp::cast;
        let products = self.avx512f._mm512_mul_epi32(self.avx512f._mm512_set1_epi32(a), cast(b));
        cast(self.avx512f._mm512_add_epi64(cast(sum), products))
    }

    #[inline(always)]
    fn multiply_add_float(self, sum: [f64; 8], a: f64, b: [f64; 8]) -> [f64; 8] {
        pulp::cast(self.avx512f._mm512_fmadd_pd(pulp::cast([a; 8]), pulp::cast(b), pulp::cast(sum)))
    }
}
