// SPDX-License-Identifier: Apache-2.0
#include "otbSARCombinedDetectionImageFilter.h"

#include "otbSARError.h"
#include "otbSARSampleGrid.h"
#include "otbSARMixtureTail.h"
#include "otbSARCFARThreshold.h"
#include "otbSARImageAccess.h"
#include "otbSARVectorised.h"

namespace otb::sar
{

CombinedDetectionImageFilter::CombinedDetectionImageFilter()
{
  SetNumberOfRequiredInputs(2);
}

CombinedDetectionImageFilter::~CombinedDetectionImageFilter() = default;

bool CombinedDetectionImageFilter::GeneratesInParts() const
{
  return false; // Asking the detectors for the thresholds of one part would lose their scores of the others.
}

void CombinedDetectionImageFilter::SetDetectors(CFARImageFilter* first, CFARImageFilter* second, bool needsBoth)
{
  m_Detectors = {first, second};
  m_NeedsBoth = needsBoth;
  first->SetReporter(nullptr);
  second->SetReporter(nullptr);
  SetImageInput(0, first->GetScoreOutput());
  SetImageInput(1, second->GetScoreOutput());
  Modified();
}

void CombinedDetectionImageFilter::Join(const Rect& row, float* roots) const
{
  ForEachLane(row.width,
              [first = BufferOf(InputAs<FloatImage>(0)).At(row.x, row.y),
               second = BufferOf(InputAs<FloatImage>(1)).At(row.x, row.y), roots, needsBoth = m_NeedsBoth](Index i)
              {
                const float a = first[i];
                const float b = second[i];
                const float root = std::sqrt(needsBoth ? std::min(a, b) : std::max(a, b));
                roots[i] = std::min(a, b) < 0 ? LeftOut : root;
              });
}

void CombinedDetectionImageFilter::SkipLowScores(const ScoreTable& table)
{
  const double own = GetScoreSparse() ? -std::log10(GetPfa()) : GetLeastScore();
  // A pixel that only one detector has tested keeps that one's score.
  const double least = std::min(own, 0.999 * std::pow(10, table.FloorOf(own) / 10));
  std::for_each(m_Detectors.begin(), m_Detectors.end(), [&](const auto& detector) { detector->SetLeastScore(least); });
}

Findings CombinedDetectionImageFilter::Fit()
{
  Findings findings;
  for (const std::size_t index : {0, 1})
  {
    // The fit needs every score, also of the tile that an earlier run has left.
    m_Detectors[index]->SetLeastScore(0);
    m_Detectors[index]->GetScoreOutput()->ReleaseData();
    m_Detectors[index]->UpdateStatistics();
    findings.Add(m_Detectors[index]->GetFindings(), index == 0 ? "First image: " : "Second image: ");
  }
  const auto scene = SceneOfInputs([] { return 0; });
  DecibelHistogram histogram;
  const auto visit = [&](const Rect& block)
  {
    scene.read(block);
    std::vector<float> roots(block.width);
    std::vector<FixedDecibel> decibels(block.width);
    const Index before = histogram.Total();
    for (Index y = block.y; y < block.Bottom(); ++y)
    {
      Join({block.x, y, block.width, 1}, roots.data());
      // The fit takes a value for the step that starts at it.
      ToFixedDecibels(roots.data(), block.width, 0.5F / StepsPerDecibel, decibels.data());
      histogram.Add(decibels.data(), block.width);
    }
    return histogram.Total() - before;
  };
  SampleBlocks(scene.image, 512, 8 << 20, visit);
  const std::optional<TailUnits> units = histogram.Total() >= 1000 ? TailUnits::Of(histogram) : std::nullopt;
  if (!units)
  {
    throw Error("The two images have too little clutter in common. Check -nodata and -mask.");
  }
  const ContrastLaw law = FitMixtureLaw({histogram, *units, 0, std::nullopt, scene.threads}, 3);
  const ScoreTable table = TableOf(law, *units);
  m_Threshold = std::make_unique<CFARThreshold>(table, GetPfa());
  SkipLowScores(table);
  const double score = std::pow(10, m_Threshold->Value() / 10);
  for (const CFARImageFilter::Pointer& detector : m_Detectors)
  {
    detector->ReportThresholdsFor(std::max(std::pow(10, -score), LowestPfa));
    // The last block of the sample has the thresholds of another rate.
    detector->GetScoreOutput()->ReleaseData();
  }
  findings.Add({{Text("A detection needs a score of ", score, " in ", m_NeedsBoth ? "both images." : "either image.")},
                DoubtsAbout(law, histogram, *units, "Mask land and crowded harbours.")});
  return findings;
}

Index CombinedDetectionImageFilter::DetectionMargin() const
{
  return 0;
}

Index CombinedDetectionImageFilter::DetectionBytesPerPixel() const
{
  return m_Detectors[0]->GetBytesPerPixel() + m_Detectors[1]->GetBytesPerPixel();
}

void CombinedDetectionImageFilter::Detect(const Rect& region, const Decisions& decisions)
{
  ThreadsOf(*this).ForEachRow(region,
                              [&](const Rect& row)
                              {
                                std::vector<float> values(row.width);
                                Join(row, values.data());
                                m_Threshold->ApplyToAmplitudes(row, values.data(), decisions);
                                if (!m_NeedsBoth)
                                {
                                  DecideByOne(row, decisions);
                                }
                              });
  if (HasLocalThreshold())
  {
    JoinThresholds(region, decisions);
  }
}

void CombinedDetectionImageFilter::DecideByOne(const Rect& row, const Decisions& decisions) const
{
  const float* first = BufferOf(InputAs<FloatImage>(0)).At(row.x, row.y);
  const float* second = BufferOf(InputAs<FloatImage>(1)).At(row.x, row.y);
  const auto hasOne = [=](Index i) { return (first[i] < 0) != (second[i] < 0); };
  const bool hasNone = HoldsForAll(row.width, std::not_fn(hasOne));
  std::vector<float> scores;
  for (Index i = 0; !hasNone && i < row.width; ++i)
  {
    const Index start = i;
    for (scores.clear(); i < row.width && hasOne(i); ++i)
    {
      scores.push_back(std::max(first[i], second[i]));
    }
    if (i > start)
    {
      decisions.SetFromScores({row.x + start, row.y, i - start, 1}, scores.data(), GetPfa());
    }
  }
}

float CombinedDetectionImageFilter::Deciding(float first, float second) const
{
  return m_NeedsBoth ? std::max(first, second) : std::fmin(first, second);
}

double CombinedDetectionImageFilter::GetSpeckleThreshold() const
{
  return Deciding(static_cast<float>(m_Detectors[0]->GetSpeckleThreshold()),
                  static_cast<float>(m_Detectors[1]->GetSpeckleThreshold()));
}

void CombinedDetectionImageFilter::JoinThresholds(const Rect& region, const Decisions& decisions)
{
  const bool wantsPixels = decisions.thresholds.pixels.data != nullptr;
  std::array<PlaneView<const float>, 2> planes;
  for (std::size_t index = 0; index < planes.size(); ++index)
  {
    FloatImage& output = *m_Detectors[index]->GetThresholdOutput();
    if (wantsPixels)
    {
      Pull(output, region);
    }
    planes[index] = wantsPixels ? BufferOf(output) : m_Detectors[index]->GetThresholdMap().Points();
  }
  const Index step = wantsPixels ? 1 : GetThresholdMap().Step();
  const auto joinRow = [&](const Rect& row)
  {
    const auto at = [&](std::size_t index, Index i) { return *planes[index].At((row.x + i) / step, row.y / step); };
    decisions.SetThresholds(row, [&](Index i) { return Deciding(at(0, i), at(1, i)); });
  };
  ThreadsOf(*this).ForEachRow(region, joinRow);
}

ObjectAttributes CombinedDetectionImageFilter::AttributesOf(Index x, Index y) const
{
  const auto scoreOf = [&](std::size_t index) { return *BufferOf(InputAs<FloatImage>(index)).At(x, y); };
  return m_Detectors[scoreOf(1) > scoreOf(0) ? 1 : 0]->AttributesOf(x, y);
}

void CombinedDetectionImageFilter::PrintSelf(std::ostream& stream, itk::Indent indent) const
{
  Superclass::PrintSelf(stream, indent);
  const SettingsPrinter print{stream, indent};
  print("NeedsBoth", m_NeedsBoth);
}

} // namespace otb::sar
