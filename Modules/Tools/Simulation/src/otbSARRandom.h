// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRandom_h
#define otbSARRandom_h

#include "otbSARPlane.h"

#include <cstdint>
#include <limits>

namespace otb::sar
{

/** Each use of chance has a stream of its own, so that an option changes only what it names. */
enum class Stream : std::uint64_t
{
  Speckle = 1,
  Texture,
  Placement,
  Phase,
  Scatterers,
  Noise,
  Land
};

/** Steele, Lea and Flood's SplitMix64, started from a position. Boost's engines are too slow to seed for each pixel. */
class PositionEngine
{
public:
  using result_type = std::uint64_t;

  PositionEngine(std::uint64_t seed, Stream stream, Index x, Index y)
    : m_State(Mix(Mix(Mix(seed) + static_cast<std::uint64_t>(stream)) ^
                  (static_cast<std::uint64_t>(y) << 32U | static_cast<std::uint64_t>(x))))
  {
  }

  static constexpr result_type min()
  {
    return 0;
  }

  static constexpr result_type max()
  {
    return std::numeric_limits<result_type>::max();
  }

  result_type operator()()
  {
    return Mix(m_State += 0x9E3779B97F4A7C15U);
  }

  /** From 0 up to 1. */
  double Uniform();
  Index Between(Index lowest, Index highest);
  double Gaussian();
  /** Both of unit mean power. */
  std::complex<double> ComplexGaussian();
  std::complex<double> Phasor();
  double UnitMeanGamma(double shape);

private:
  static std::uint64_t Mix(std::uint64_t z)
  {
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31U);
  }

  std::uint64_t m_State;
};

/** The power that these decibels stand for. */
double FromDecibels(double decibels);

} // namespace otb::sar

#endif
