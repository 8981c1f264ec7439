// SPDX-License-Identifier: Apache-2.0
#include "otbSARCFARImageFilter.h"

#include "otbSARError.h"
#include "otbSARMorphology.h"

namespace otb::sar
{

CFARImageFilter::CFARImageFilter()
{
  AddImageOutput<MaskImage>(MaskNoData);
  AddImageOutput<FloatImage>(ScoreNoData);
}

MaskImage* CFARImageFilter::GetMaskOutput()
{
  return OutputAs<MaskImage>(0);
}

FloatImage* CFARImageFilter::GetScoreOutput()
{
  return OutputAs<FloatImage>(1);
}

Index CFARImageFilter::GetMargin() const
{
  return DetectionMargin() + Index{2} * m_OpeningRadius;
}

Index CFARImageFilter::WorkingBytesPerPixel() const
{
  return DetectionBytesPerPixel() + (m_OpeningRadius > 0 ? 8 : 0);
}

Findings CFARImageFilter::EstimateStatistics()
{
  m_Ring.Check();
  CheckRange("The false-alarm probability", m_Pfa, LowestPfa, HighestPfa);
  CheckRange("The opening radius", m_OpeningRadius, 0, MaximumOpeningRadius);
  return Fit();
}

void CFARImageFilter::Generate(const Rect& region)
{
  const bool scored = OutputBuffer<FloatImage>(1).data != nullptr;
  const Decisions outputs{OutputBuffer<MaskImage>(0), OutputBuffer<FloatImage>(1), scored && m_ScoreSparse};
  if (m_OpeningRadius == 0)
  {
    Detect(region, outputs);
    return;
  }
  const Rect padded = region.Padded(Index{2} * m_OpeningRadius).Within(ImageRect());
  const Plane<std::uint8_t> mask(padded);
  const Plane<float> score(scored ? padded : Rect{});
  Detect(padded, {mask, score});
  OpenDetections(mask, m_OpeningRadius);
  CopyPixels(mask, outputs.mask, region);
  if (scored)
  {
    CopyPixels(score, outputs.score, region);
  }
}

void CFARImageFilter::PrintSelf(std::ostream& stream, itk::Indent indent) const
{
  Superclass::PrintSelf(stream, indent);
  const SettingsPrinter print{stream, indent};
  print("Pfa", m_Pfa);
  print("Estimator", m_Estimator, {"calibrated", "published"});
  print("Window", m_Ring.window);
  print("Guard", m_Ring.guard);
  print("OpeningRadius", m_OpeningRadius);
}

} // namespace otb::sar
