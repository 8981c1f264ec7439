// SPDX-License-Identifier: Apache-2.0
#include "otbSARCFARImageFilter.h"

#include "otbSARError.h"
#include "otbSARMorphology.h"

namespace otb::sar
{

CFARImageFilter::Verdict::Verdict(ScoreTable table, double pfa)
  : m_Table(std::move(table)), m_Threshold(m_Table.Threshold(pfa))
{
}

void CFARImageFilter::Verdict::Apply(const Rect& row, const float* statistic, const PlaneView<std::uint8_t>& mask,
                                     const PlaneView<float>& score) const
{
  Decide(statistic, row.width, m_Threshold, mask.At(row.x, row.y));
  if (score.data != nullptr)
  {
    m_Table.Score(statistic, row.width, score.At(row.x, row.y));
  }
}

CFARImageFilter::CFARImageFilter()
{
  SetNumberOfRequiredOutputs(2);
  SetNthOutput(1, FloatImage::New());
}

itk::DataObject::Pointer CFARImageFilter::MakeOutput(DataObjectPointerArraySizeType index)
{
  return index == 1 ? itk::DataObject::Pointer(FloatImage::New().GetPointer()) : Superclass::MakeOutput(index);
}

void CFARImageFilter::SetEstimator(Estimator estimator)
{
  m_Estimator = estimator;
  Modified();
}

void CFARImageFilter::SetRing(const Ring& ring)
{
  m_Ring = ring;
  Modified();
}

MaskImage* CFARImageFilter::GetMaskOutput()
{
  return GetOutput();
}

FloatImage* CFARImageFilter::GetScoreOutput()
{
  return static_cast<FloatImage*>(itk::ProcessObject::GetOutput(1));
}

Index CFARImageFilter::GetMargin() const
{
  return DetectionMargin() + Index{2} * m_OpeningRadius;
}

void CFARImageFilter::CheckSettings() const
{
  m_Ring.Check();
  if (!(m_Pfa >= LowestPfa && m_Pfa <= HighestPfa))
  {
    throw Error("The false-alarm probability is ", m_Pfa, ". Give one from ", LowestPfa, " to ", HighestPfa, ".");
  }
  if (m_OpeningRadius < 0 || m_OpeningRadius > MaximumOpeningRadius)
  {
    throw Error("The opening radius is ", m_OpeningRadius, ". Give one from 0 to ", MaximumOpeningRadius, ".");
  }
}

void CFARImageFilter::GenerateOutputInformation()
{
  CheckSettings();
  Superclass::GenerateOutputInformation();
  DeclareSingleBand(*GetMaskOutput(), MaskNoData);
  DeclareSingleBand(*GetScoreOutput(), ScoreNoData);

  // Any later, and streaming the input would undo the regions that other branches of the pipeline have requested.
  if (LastChange(*this) > m_FitTime.GetMTime())
  {
    Scene scene = SceneOf(const_cast<FloatImage&>(*GetInput()));
    scene.progress = [&](double share) { UpdateProgress(static_cast<float>(std::min(share, 1.0))); };
    scene.threads = ThreadsOf(*this);
    m_FitReport = Fit(scene);
    m_FitTime.Modified();
  }
}

void CFARImageFilter::GenerateInputRequestedRegion()
{
  RequestWithMargin(const_cast<FloatImage&>(*GetInput()), *GetOutput(), GetMargin());
}

void CFARImageFilter::GenerateData()
{
  MaskImage& mask = *GetMaskOutput();
  mask.SetBufferedRegion(mask.GetRequestedRegion());
  mask.Allocate();
  PlaneView<float> score;
  if (m_ScoreEnabled)
  {
    GetScoreOutput()->SetBufferedRegion(mask.GetRequestedRegion());
    GetScoreOutput()->Allocate();
    score = BufferOf(*GetScoreOutput());
  }

  const Rect region = BufferOf(mask).rect;
  if (m_OpeningRadius == 0)
  {
    Detect(BufferOf(*GetInput()), region, BufferOf(mask), score);
    return;
  }
  const Rect padded = region.Padded(Index{2} * m_OpeningRadius).Within(WholeImage(mask));
  const Plane<std::uint8_t> paddedMask(padded);
  const Plane<float> paddedScore(m_ScoreEnabled ? padded : Rect{});
  Detect(BufferOf(*GetInput()), padded, paddedMask, paddedScore);
  OpenDetections(paddedMask, m_OpeningRadius);
  CopyPixels(paddedMask, BufferOf(mask), region);
  if (m_ScoreEnabled)
  {
    CopyPixels(paddedScore, score, region);
  }
}

} // namespace otb::sar
