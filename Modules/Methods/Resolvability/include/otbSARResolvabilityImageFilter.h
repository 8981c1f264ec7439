// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARResolvabilityImageFilter_h
#define otbSARResolvabilityImageFilter_h

#include "otbSARSceneFilter.h"
#include "otbSARDipRule.h"

#include <optional>

namespace otb::sar
{

struct SpeckleSums;

/** Maps the probability that an image resolves two scatterers, from the correlation and the ENL of its speckle.
 *
 * Two Gaussian responses L apart, with amplitude ratio v and phase difference phi, have the intensity
 * \f[ I(x) = |v \, g(x + L/2) + e^{j\phi} g(x - L/2)|^2, \quad g(x) = \exp(-2 \ln 2 \; x^2 / r^2) \f]
 * where r is the 3 dB resolution. They are resolved if the dip between them is at most k times I at each. The
 * probability is the mass of those v and phi under the joint law of two speckle samples.
 *
 * The correlation and the ENL are estimated on a window of cells of 32 x 32 pixels around each cell, and the results
 * are interpolated between the cells. All outputs but the looks have two bands: range, then azimuth. They are NaN where
 * a pixel is left out.
 *
 * Source: Wang and Chen, Journal of Electronics and Information Technology, 2018, equations (5) and (9). */
class ResolvabilityImageFilter : public SceneFilter
{
public:
  using Self = ResolvabilityImageFilter;
  using Superclass = SceneFilter;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(ResolvabilityImageFilter, SceneFilter);

  static constexpr int MaximumRadius = 15;

  struct Settings
  {
    /** In metres, in range and in azimuth: the 3 dB resolution, and the distance that the probability is for. */
    std::array<double, 2> resolutions{1, 1};
    std::array<double, 2> distances{1, 1};
    double probability = 0.9;
    double k = 0.5;
    DipRule rule = DipRule::Exact;
    Axis azimuth = Axis::Rows;
    /** The window is twice this many cells plus one a side. */
    int radius = 2;
  };

  /** A ComplexImage, or a FloatImage of amplitudes. */
  void SetInput(const AnyImage* image);
  otbSARSetGetMacro(Settings, Settings);

  BandsImage* GetProbabilityOutput();
  /** The distance in metres that is resolved with Settings::probability. */
  BandsImage* GetDistanceOutput();
  BandsImage* GetCorrelationOutput();
  FloatImage* GetLooksOutput();

  Index GetMargin() const override;

protected:
  ResolvabilityImageFilter();
  ~ResolvabilityImageFilter() override;

  void CheckSettings() const override;
  Findings EstimateStatistics() override;
  void Generate(const Rect& region) override;
  Index WorkingBytesPerPixel() const override;
  unsigned BandsOfOutput() const override;

  void PrintSelf(std::ostream& stream, itk::Indent indent) const override;

private:
  using itk::ProcessObject::SetInput;

  /** Each band of each output. */
  using Values = std::array<float, 7>;

  bool IsComplex() const;
  Plane<SpeckleSums> Measure(const Rect& cells) const;
  void Tabulate();
  Values ValuesOf(const SpeckleSums& sums) const;
  void WriteRow(const PlaneView<const Values>& cells, const Rect& row);

  Settings m_Settings;
  struct State;
  std::unique_ptr<State> m_State;
};

} // namespace otb::sar

#endif
