// SPDX-License-Identifier: Apache-2.0
#include "otbSARInterferogram.h"
#include "otbSARTestSupport.h"

namespace otb::sar
{

TEST(Interferogram, MetricKeepsItsPrecisionWhereThePhaseIsTiny)
{
  const Rect image{0, 0, 37, 9};
  const Plane<ComplexPixel> fore(image);
  const Plane<ComplexPixel> aft(image);
  std::mt19937 random(5);
  ForEachPixel(image,
               [&](Index x, Index y)
               {
                 *fore.At(x, y) = 1 + RayleighAmplitude(random);
                 *aft.At(x, y) = std::polar(1 + RayleighAmplitude(random), y < 5 ? 1e-5F : 2.5F);
               });
  *aft.At(20, 2) = LeftOut;
  const Channels channels{fore, aft};
  const Interferogram interferogram({image, [&](const Rect& /*rect*/) { return channels; }}, Balancing::None, 1);
  const auto expected = [&](Index x, Index y)
  {
    std::complex<long double> sum;
    ForEachPixel(Rect{x, y, 1, 1}.Padded(1).Within(image),
                 [&](Index column, Index row)
                 {
                   const auto product = std::complex<long double>(*fore.At(column, row)) *
                                        std::conj(std::complex<long double>(*aft.At(column, row)));
                   sum += std::isnan(product.real()) ? 0 : product;
                 });
    return std::sqrt(static_cast<double>(std::abs(sum) - sum.real()) / 9 / interferogram.Balance().Power());
  };
  OnEveryTarget(
      [&]
      {
        const Plane<float> root(image);
        interferogram.Visit(channels, image, Interferogram::Imaginary, Threads(2),
                            [&](const Rect& row, Interferogram::Row means)
                            { ToRootOfMetric(means, row.width, root.At(row.x, row.y)); });
        EXPECT_TRUE(std::isnan(*root.At(20, 2)));
        *root.At(20, 2) = static_cast<float>(expected(20, 2));
        ForEachPixel(image, [&](Index x, Index y) { ASSERT_NEAR(*root.At(x, y) / expected(x, y), 1, 1e-5); });
      });
}

} // namespace otb::sar
