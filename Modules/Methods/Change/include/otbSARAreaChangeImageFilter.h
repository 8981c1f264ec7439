// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARAreaChangeImageFilter_h
#define otbSARAreaChangeImageFilter_h

#include "otbSARPassesFilter.h"

namespace otb::sar
{

/** Finds the areas whose backscatter has changed between two passes, such as floods and fields, by their log-ratio.
 *
 * The score is that of the coarse map under the law of unchanged ground, and the cells that pass the rate are seeds.
 * The mask holds the areas that grow from those seeds on the fine map, where the change is large enough. So a detection
 * may have a low score, and a high score need not be one. The difference output is the fine map, in dB. See
 * docs/areas.md. */
class AreaChangeImageFilter : public PassesFilter
{
public:
  using Self = AreaChangeImageFilter;
  using Superclass = PassesFilter;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(AreaChangeImageFilter, PassesFilter);

  /** Far above that of targets, since a false seed must pass the smallest change too, and real ground differs by much.
   */
  static constexpr double DefaultSeedPfa = 1e-6;

  /** The smallest change that counts, in dB. Unset, as by default, it follows from the scene. */
  otbSARSetGetMacro(SmallestChange, std::optional<double>);

  /** The first term is the pixel's change in dB. */
  ObjectAttributes AttributesOf(Index x, Index y) const override;
  int KindOf(Index x, Index y) const override;

  double GetSpeckleThreshold() const override;

protected:
  AreaChangeImageFilter();
  ~AreaChangeImageFilter() override;

  void CheckSettings() const override;
  Findings FitTo(const PassSample& sample) override;
  Index DetectionMargin() const override;
  Index DetectionBytesPerPixel() const override;
  void Detect(const Rect& region, const Decisions& decisions) override;

  void PrintSelf(std::ostream& stream, itk::Indent indent) const override;

private:
  Findings DescribeChanges() const;
  /** The size that the coarse map needs for a seed. Infinite on a side that is not sought. */
  float SeedLevel(int side, float spread) const;
  /** The work squares of `area` that lie within reach of a seed. Finds their spreads. */
  std::vector<Rect> SquaresNearSeeds(const Rect& area);
  void FlagSquare(const Rect& square);
  void ScoreRow(const Rect& row, const Decisions& decisions) const;
  void SetThresholds(const Rect& region, const Decisions& decisions) const;

  std::optional<double> m_SmallestChange;

  struct State;
  std::unique_ptr<State> m_State;
};

} // namespace otb::sar

#endif
