// SPDX-License-Identifier: Apache-2.0
#include "otbSARNormalisedLaw.h"
#include "otbSARTestSupport.h"

#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/normal.hpp>

namespace otb::sar
{
namespace
{

/** The transform is an approximation, whose error the fitted parameters take up. It is held to 0.1 and 5 %. */
template <class TLaw>
void ExpectGaussian(const NormalisingTransform& transform, const TLaw& law)
{
  for (const double pfa : {0.5, 1e-2, 1e-5, 1e-9})
  {
    const double deviate = quantile(complement(boost::math::normal(), pfa));
    EXPECT_NEAR(transform(std::log(quantile(complement(law, pfa)))), deviate, 0.1 + 0.05 * deviate)
        << transform.Describe();
  }
}

} // namespace

TEST(NormalisingTransform, MakesSpeckleGaussian)
{
  for (const double looks : {1.0, 4.4, 50.0})
  {
    const double width = 1 / std::sqrt(looks);
    ExpectGaussian({0, width, width, 0}, boost::math::gamma_distribution(looks, 1 / looks));
  }
}

TEST(NormalisingTransform, MakesG0Gaussian)
{
  for (const auto& [looks, order] : {std::pair{4.0, 5.0}, {4.0, 10.0}, {1.0, 3.0}})
  {
    const double width = std::sqrt(1 / looks + 1 / order);
    ExpectGaussian({0, width, (1 / looks - 1 / order) / width, 2 / (looks + order)},
                   boost::math::fisher_f_distribution(2 * looks, 2 * order));
  }
}

TEST(NormalisingTransform, RisesAndStaysFiniteFarOut)
{
  for (const double skew : {-2.0, 0.0, 0.5, 3.0})
  {
    for (const double tail : {0.0, 1e-3, 4.0})
    {
      const NormalisingTransform transform{1, 0.2, skew, tail};
      for (int contrast = -500; contrast < 500; ++contrast)
      {
        ASSERT_TRUE(std::isfinite(transform(contrast)) && transform(contrast) < transform(contrast + 1)) << contrast;
      }
    }
  }
}

} // namespace otb::sar
