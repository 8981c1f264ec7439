// SPDX-License-Identifier: Apache-2.0
#include "otbSARStatisticDetector.h"
#include "otbSARTestImages.h"

#include <boost/math/special_functions/gamma.hpp>

namespace otb::sar
{
namespace
{

/** The root of the mean intensity of a pixel and its two neighbours in the row. That of speckle has 3 looks. */
class ThreePixelDetector : public StatisticDetector
{
public:
  using Self = ThreePixelDetector;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);

  std::optional<ClutterLaw> law;
  float offset = 0;

private:
  int StatisticRadius() const override
  {
    return 1;
  }

  void ComputeStatistic(const PlaneView<const float>& amplitudes, const PlaneView<float>& statistic) const override
  {
    ForEachPixel(statistic.rect,
                 [&](Index x, Index y)
                 {
                   *statistic.At(x, y) =
                       std::hypot(*amplitudes.At(x - 1, y), *amplitudes.At(x, y), *amplitudes.At(x + 1, y)) + offset;
                 });
  }

  std::optional<ClutterLaw> Law() const override
  {
    return law;
  }
};

ClutterLaw GammaLawOfPlugin()
{
  return {"Gamma, with the logarithm of its shape", {0}, [](const std::vector<double>& parameters, double x) {
            return std::log(boost::math::gamma_q(std::exp(std::clamp(parameters[0], -5.0, 5.0)), x));
          }};
}

} // namespace

TEST(StatisticDetector, HoldsItsRateWithTheMixtureAndWithAGivenLaw)
{
  const FloatImage::Pointer image = SpeckleImage({0, 0, 1000, 1000}, 6, 250);
  for (const std::optional<ClutterLaw>& law : {std::optional<ClutterLaw>(), std::optional(GammaLawOfPlugin())})
  {
    const auto filter = ThreePixelDetector::New();
    filter->law = law;
    filter->SetInput(image);
    filter->SetPfa(1e-3);
    filter->Update();
    const auto mask = BufferOf(*filter->GetMaskOutput());
    // Alarms come in groups of under 2, so the deviation is under 45.
    EXPECT_NEAR(std::count(mask.data, mask.data + mask.rect.Area(), MaskDetection), 998, 4 * 45);
    // The statistic of the first and the last column is NaN.
    EXPECT_EQ(std::count(mask.data, mask.data + mask.rect.Area(), MaskNoData), 2000);
    EXPECT_TRUE(filter->GetFindings().warnings.empty());
    if (law)
    {
      const std::string note = filter->GetFindings().notes.at(0);
      EXPECT_NEAR(std::exp(std::stod(note.substr(note.rfind(' ')))), 3, 0.1) << note;
    }
  }
}

TEST(StatisticDetector, StopsOnAStatisticOrALawThatIsNone)
{
  const std::vector<std::function<void(ThreePixelDetector&)>> mistakes{
      [](auto& filter) { filter.offset = -1; },
      [](auto& filter) { filter.offset = HUGE_VALF; },
      [](auto& filter) { filter.offset = LeftOut; },
      [](auto& filter) {
        filter.SetRing({21, 1});
      },
      [](auto& filter) {
        filter.law = ClutterLaw{"Rising", {}, [](const auto& /*parameters*/, double x) { return -1 / x; }};
      },
      [](auto& filter) { filter.SetEstimator(Estimator::Published); },
      [](auto& filter) {
        filter.law = ClutterLaw{"Bad", {}, [](const auto& /*parameters*/, double x) { return x; }};
      }};
  for (const auto& mistake : mistakes)
  {
    const auto filter = ThreePixelDetector::New();
    filter->SetInput(SpeckleImage({0, 0, 200, 200}, 7));
    mistake(*filter);
    EXPECT_THROW(filter->Update(), Error);
  }
}

} // namespace otb::sar
