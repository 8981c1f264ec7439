// SPDX-License-Identifier: Apache-2.0
#include "otbSARRandom.h"

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/uniform_01.hpp>
#include <boost/random/uniform_int_distribution.hpp>

#include <cmath>

namespace otb::sar
{

double PositionEngine::Uniform()
{
  return boost::random::uniform_01<>()(*this);
}

Index PositionEngine::Between(Index lowest, Index highest)
{
  return boost::random::uniform_int_distribution<Index>(lowest, highest)(*this);
}

double PositionEngine::Gaussian()
{
  return boost::random::normal_distribution<>()(*this);
}

std::complex<double> PositionEngine::ComplexGaussian()
{
  return {M_SQRT1_2 * Gaussian(), M_SQRT1_2 * Gaussian()};
}

std::complex<double> PositionEngine::Phasor()
{
  return std::polar(1.0, 2 * M_PI * Uniform());
}

double PositionEngine::UnitMeanGamma(double shape)
{
  return shape == 1 ? boost::random::exponential_distribution<>()(*this)
                    : boost::random::gamma_distribution<>(shape, 1 / shape)(*this);
}

double FromDecibels(double decibels)
{
  return decibels == 0 ? 1 : std::exp(decibels * M_LN10 / 10);
}

} // namespace otb::sar
