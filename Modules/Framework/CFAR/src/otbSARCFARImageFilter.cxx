// SPDX-License-Identifier: Apache-2.0
#include "otbSARCFARImageFilter.h"

#include "otbSARError.h"
#include "otbSARMorphology.h"
#include "otbSARThresholdMap.h"

namespace otb::sar
{

CFARImageFilter::CFARImageFilter() : m_ThresholdMap(std::make_unique<ThresholdMap>())
{
  AddImageOutput<MaskImage>(MaskNoData);
  AddImageOutput<FloatImage>(ScoreNoData);
  AddImageOutput<FloatImage>(LeftOut);
  SetOutputEnabled(GetThresholdOutput(), false);
}

CFARImageFilter::~CFARImageFilter() = default;

MaskImage* CFARImageFilter::GetMaskOutput()
{
  return OutputAs<MaskImage>(0);
}

FloatImage* CFARImageFilter::GetScoreOutput()
{
  return OutputAs<FloatImage>(1);
}

FloatImage* CFARImageFilter::GetThresholdOutput()
{
  return OutputAs<FloatImage>(2);
}

double CFARImageFilter::GetSpeckleThreshold() const
{
  return SpeckleThreshold(SpeckleLooks(), m_ThresholdPfa);
}

Index CFARImageFilter::GetMargin() const
{
  return DetectionMargin() + Index{2} * m_OpeningRadius;
}

Index CFARImageFilter::WorkingBytesPerPixel() const
{
  return DetectionBytesPerPixel() + (m_OpeningRadius > 0 ? 8 : 0);
}

void CFARImageFilter::CheckSettings() const
{
  m_Ring.Check();
  CheckRange("The false-alarm probability", m_Pfa, LowestPfa, HighestPfa);
  CheckRange("The opening radius", m_OpeningRadius, 0, MaximumOpeningRadius);
}

bool CFARImageFilter::GeneratesInParts() const
{
  return !m_AttributesEnabled; // They are those of the last part alone.
}

Findings CFARImageFilter::EstimateStatistics()
{
  m_ThresholdMap->Reset(ImageRect());
  m_PixelsToGo = ImageRect().Area();
  m_ThresholdPfa = m_Pfa;
  return Fit();
}

void CFARImageFilter::Generate(const Rect& region)
{
  DetectAndOpen(region);
  if (m_PixelsToGo)
  {
    *m_PixelsToGo -= region.Area();
    if (*m_PixelsToGo <= 0 && region.Right() == ImageRect().width && region.Bottom() == ImageRect().height)
    {
      m_PixelsToGo.reset();
      Report(m_ThresholdMap->Blindness(GetSpeckleThreshold()));
    }
  }
}

void CFARImageFilter::DetectAndOpen(const Rect& region)
{
  const bool scored = OutputBuffer<FloatImage>(1).data != nullptr;
  const ThresholdOutputs thresholds{OutputBuffer<FloatImage>(2), m_ThresholdMap.get(), m_ThresholdPfa};
  if (!HasLocalThreshold())
  {
    std::fill_n(thresholds.pixels.data, thresholds.pixels.rect.Area(), LeftOut);
  }
  const Decisions outputs{OutputBuffer<MaskImage>(0), OutputBuffer<FloatImage>(1), scored && m_ScoreSparse, thresholds,
                          m_LeastScore};
  if (m_OpeningRadius == 0)
  {
    Detect(region, outputs);
    return;
  }
  const Rect padded = region.Padded(Index{2} * m_OpeningRadius).Within(ImageRect());
  const Plane<std::uint8_t> mask(padded);
  const Plane<float> score(scored ? padded : Rect{});
  Detect(padded, {mask, score, /*isScoreSparse=*/false, thresholds, m_LeastScore});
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
