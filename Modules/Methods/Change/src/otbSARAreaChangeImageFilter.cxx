// SPDX-License-Identifier: Apache-2.0
#include "otbSARAreaChangeImageFilter.h"

#include "otbSARError.h"
#include "otbSARAreaGrowth.h"
#include "otbSARAreaStatistics.h"
#include "otbSARScoreTable.h"

namespace otb::sar
{
namespace
{

constexpr Index Cell = CoarseRatio::CellSide;
constexpr Index Block = CoarseRatio::BlockSide;
constexpr Index SquareSide = 4 * Block;

// Shares of the smallest change: what a seed needs on the coarse map, which flattens a narrow area; and where an area
// ends at the latest. Beside a large change, it ends at a share of that.
constexpr float SeedShare = 0.7F;
constexpr float BoundaryShare = 0.77F;
constexpr float HeightShare = 0.45F;

} // namespace

struct AreaChangeImageFilter::State
{
  struct Side
  {
    ScoreTable scores;
    float threshold;
  };

  std::optional<AreaStatistics> statistics;
  /** In dB: the smallest change, and what a seed needs for it on the coarse map. */
  float smallest = 0;
  float leastSeed = 0;
  std::array<std::optional<Side>, 2> sides;
  CoarseRatio coarse;
  Plane<float> spreads;
  AreaGrowth growth;
};

AreaChangeImageFilter::AreaChangeImageFilter() : m_State(std::make_unique<State>())
{
  SetPfa(DefaultSeedPfa);
}

AreaChangeImageFilter::~AreaChangeImageFilter() = default;

void AreaChangeImageFilter::CheckSettings() const
{
  Superclass::CheckSettings();
  CheckRange("The smallest change", m_SmallestChange.value_or(0), 0, 100);
}

Findings AreaChangeImageFilter::FitTo(const PassSample& sample)
{
  const AreaStatistics& statistics = m_State->statistics.emplace(sample, GetGain());
  if (!statistics.HasEnough())
  {
    throw Error("Too few pixels have an echo in both images to learn how they differ by chance: it takes a solid patch "
                "of some 60 x 60, with under a sixth of zeros. Check -nodata and -mask.");
  }
  if (!statistics.HasLaw())
  {
    RefuseCopies();
  }
  const std::array<bool, 2> sides = Sides();
  m_State->smallest =
      static_cast<float>(m_SmallestChange ? *m_SmallestChange : statistics.SmallestChange(sample, sides));
  m_State->leastSeed =
      std::max(SeedShare * m_State->smallest, std::min<float>(m_State->smallest, LeastAutomaticChange));
  for (const int side : {0, 1})
  {
    const QuietLaw law = side == 0 ? statistics.Law() : statistics.Law().Mirrored();
    const double logShares = std::log(sides[0] && sides[1] ? 2 : 1);
    const ScoreTable scores([&](double decibels) { return std::min(law.LogSurvival(decibels) + logShares, 0.0); },
                            law.centre - 6 * law.deviation, law.centre + 100 * law.deviation);
    m_State->sides[side] = sides[side] ? std::optional(State::Side{scores, scores.Threshold(GetPfa())}) : std::nullopt;
  }
  Findings findings = DescribeGain(statistics.EstimatedGain());
  findings.Add(DescribeChanges());
  return findings;
}

Findings AreaChangeImageFilter::DescribeChanges() const
{
  const AreaStatistics& statistics = m_State->statistics.value();
  const QuietLaw& law = statistics.Law();
  Findings findings;
  findings.notes = {Text(std::setprecision(3), "Where nothing has changed, the smoothed log-ratio has a deviation of ",
                         law.deviation, " dB, a skewness of ", law.skewness, " and an excess kurtosis of ",
                         law.excessKurtosis, ". A seed needs ", GetSpeckleThreshold(), " dB."),
                    Text("The smallest change that counts is ", m_State->smallest,
                         m_SmallestChange ? " dB, as given."
                                          : " dB, from the changes that the scene shows. Set -minchange for another.")};
  if (const double slight = statistics.ShareChanged(Sides(), LeastAutomaticChange, m_State->smallest);
      !m_SmallestChange && slight > 0.005)
  {
    findings.warnings.push_back(
        Text("About ", std::setprecision(2), 100 * slight, " % of the scene has changed by ", LeastAutomaticChange,
             " to ", std::setprecision(3), m_State->smallest,
             " dB, which is slight beside its other changes, and is not outlined in full. Set -minchange ",
             LeastAutomaticChange, " to have it too."));
  }
  if (const std::array others{!Sides()[0], !Sides()[1]}; statistics.ShareInCores(others) > AreaStatistics::NotableCores)
  {
    findings.warnings.push_back(Text("About ", std::setprecision(2),
                                     100 * statistics.ShareChanged(others, LeastAutomaticChange),
                                     " % of the scene has become ", others[0] ? "brighter" : "darker, as in a flood",
                                     ", which is not sought. Set -direction both to have it too."));
  }
  const double gain = 10 * std::log10(statistics.EstimatedGain());
  if (!GetGain() &&
      (statistics.ShareChanged({true, true}, LeastAutomaticChange) > 0.25 ||
       (std::abs(gain) > LeastAutomaticChange &&
        statistics.ShareInCores({std::signbit(gain), !std::signbit(gain)}) > AreaStatistics::NotableCores)))
  {
    findings.warnings.push_back(Text("The commonest ratio, ", std::setprecision(2), gain,
                                     " dB, is taken for no change. If most of the scene has changed, the result is "
                                     "inside out: give -gain, which is 1 for calibrated images."));
  }
  if (const double least = CoarseRatio::WideSpread * GetSpeckleThreshold(); least > m_State->smallest)
  {
    findings.warnings.push_back(Text("The pair is so noisy that a change under ", std::setprecision(3), least,
                                     " dB may have no seed, and be missed. Raise -pfa, or average the pixels first."));
  }
  return findings;
}

float AreaChangeImageFilter::SeedLevel(int side, float spread) const
{
  const std::optional<State::Side>& own = m_State->sides[side];
  return own ? std::max(own->threshold * spread, m_State->leastSeed) : std::numeric_limits<float>::infinity();
}

double AreaChangeImageFilter::GetSpeckleThreshold() const
{
  return std::min(SeedLevel(0, 1), SeedLevel(1, 1));
}

Index AreaChangeImageFilter::DetectionMargin() const
{
  return AreaGrowth::Reach + CoarseRatio::Margin;
}

Index AreaChangeImageFilter::DetectionBytesPerPixel() const
{
  return 4;
}

void AreaChangeImageFilter::Detect(const Rect& region, const Decisions& decisions)
{
  const Threads threads = ThreadsOf(*this);
  const LogRatio& ratio = m_State->statistics.value().Ratio();
  const Passes passes = Buffers();
  const Rect image = ImageRect();
  const Rect area = region.Padded(AreaGrowth::Reach).Within(image);
  const auto markLeftOut = [&](const Rect& row, const float* decibels)
  {
    if (const Rect part = row.Within(region); part.Area() > 0)
    {
      Decide(decibels + (part.x - row.x), part.width, std::numeric_limits<float>::infinity(),
             decisions.mask.At(part.x, part.y));
    }
  };
  m_State->coarse.Compute(ratio, passes, image, area, threads, markLeftOut);

  const std::vector<Rect> squares = SquaresNearSeeds(area);
  const auto count = static_cast<Index>(squares.size());
  m_State->growth.Reset(count > 0 ? area : Rect());
  threads.ForEach(count, [&](Index index) { FlagSquare(squares[index]); });
  std::vector<std::vector<Index>> rims(count);
  threads.ForEach(count, [&](Index index) { rims[index] = m_State->growth.RimIn(squares[index]); });
  std::vector<Index> rim;
  std::for_each(rims.begin(), rims.end(), [&](const auto& each) { rim.insert(rim.end(), each.begin(), each.end()); });
  m_State->growth.GrowFrom(std::move(rim));

  const auto decideRow = [&](const Rect& row)
  {
    std::uint8_t* mask = decisions.mask.At(row.x, row.y);
    std::transform(mask, mask + row.width, m_State->growth.Flags().At(row.x, row.y), mask,
                   [](std::uint8_t value, std::uint8_t flags)
                   { return (flags & AreaGrowth::Changed) != 0 ? MaskDetection : value; });
    if (decisions.isScoreSparse)
    {
      ScoreRow(row, decisions);
    }
  };
  threads.ForEach(count,
                  [&](Index index)
                  {
                    const Rect part = squares[index].Within(region);
                    for (Index y = part.y; y < part.Bottom() && part.width > 0; ++y)
                    {
                      decideRow({part.x, y, part.width, 1});
                    }
                  });
  if (decisions.score.data != nullptr && !decisions.isScoreSparse)
  {
    threads.ForEachRow(region, [&](const Rect& row) { ScoreRow(row, decisions); });
  }
  SetThresholds(region, decisions);
  if (const PlaneView<float> fine = DifferenceBuffer(); fine.data != nullptr)
  {
    threads.ForEachRow(fine.rect.Cells(SquareSide), [&](const Rect& row)
                       { ratio.Fine(passes, image, row.Pixels(SquareSide).Within(fine.rect), fine); });
  }
}

std::vector<Rect> AreaChangeImageFilter::SquaresNearSeeds(const Rect& area)
{
  m_State->spreads.Reset(area.Cells(Block));
  const Plane<std::uint8_t> hasSeed(m_State->spreads.rect);
  const PlaneView<float>& map = m_State->coarse.Map();
  const auto searchRow = [&](const Rect& blocks)
  {
    for (Rect block{blocks.x, blocks.y, 1, 1}; block.x < blocks.Right(); ++block.x)
    {
      const float spread = *m_State->spreads.At(block.x, block.y) =
          m_State->statistics.value().SpreadOf(m_State->coarse, block);
      const auto isSeed = [above = SeedLevel(0, spread), below = -SeedLevel(1, spread)](float value)
      { return std::max(value - above, below - value) >= 0; };
      const Rect cells = block.Pixels(Block / Cell).Within(map.rect);
      Index seeds = isSeed(m_State->coarse.WideOf(block)) ? 1 : 0;
      for (Index y = cells.y; y < cells.Bottom(); ++y)
      {
        seeds += std::count_if(map.At(cells.x, y), map.At(cells.Right(), y), isSeed);
      }
      *hasSeed.At(block.x, block.y) = seeds > 0 ? 1 : 0;
    }
  };
  ThreadsOf(*this).ForEachRow(m_State->spreads.rect, searchRow);

  static_assert(AreaGrowth::Reach <= Block);
  std::vector<Rect> squares;
  const Rect all = area.Cells(SquareSide);
  for (Index index = 0; index < all.Area(); ++index)
  {
    const Rect square = all.Nth(index).Pixels(SquareSide).Within(area);
    const Rect near = square.Cells(Block).Padded(1).Within(hasSeed.rect);
    Index seeded = 0;
    for (Index y = near.y; y < near.Bottom(); ++y)
    {
      seeded += std::count(hasSeed.At(near.x, y), hasSeed.At(near.Right(), y), 1);
    }
    if (seeded > 0)
    {
      squares.push_back(square);
    }
  }
  return squares;
}

void AreaChangeImageFilter::FlagSquare(const Rect& square)
{
  const Plane<float> fine(square);
  m_State->statistics.value().Ratio().Fine(Buffers(), ImageRect(), square, fine);
  const Rect cells = square.Cells(Cell);
  const std::array heights{m_State->coarse.HeightsIn(cells, 0), m_State->coarse.HeightsIn(cells, 1)};
  for (Index y = square.y; y < square.Bottom(); ++y)
  {
    for (Index x = square.x; x < square.Right(); ++x)
    {
      const float size = std::abs(*fine.At(x, y));
      const int side = *fine.At(x, y) < 0 ? 1 : 0;
      if (size > BoundaryShare * m_State->smallest && size > HeightShare * *heights[side].At(x / Cell, y / Cell) &&
          m_State->sides[side])
      {
        const float sign = side == 0 ? 1 : -1;
        const float coarse = sign * *m_State->coarse.Map().At(x / Cell, y / Cell);
        const Rect block{x / Block, y / Block, 1, 1};
        const bool isSeed = size >= m_State->smallest && coarse >= m_State->leastSeed &&
                            std::max(coarse, sign * m_State->coarse.WideOf(block)) >=
                                SeedLevel(side, *m_State->spreads.At(block.x, block.y));
        *m_State->growth.Flags().At(x, y) =
            AreaGrowth::MayJoin | (isSeed ? AreaGrowth::Changed : 0) | (side == 0 ? 0 : AreaGrowth::Vanishing);
      }
    }
  }
}

void AreaChangeImageFilter::ScoreRow(const Rect& row, const Decisions& decisions) const
{
  const Rect cells = row.Cells(Cell);
  std::vector<float> sizes(cells.width);
  std::vector<float> scores(cells.width);
  std::vector<float> highest(cells.width);
  for (const int side : {0, 1})
  {
    if (const std::optional<State::Side>& own = m_State->sides[side])
    {
      for (Index x = cells.x; x < cells.Right(); ++x)
      {
        sizes[x - cells.x] = (side == 0 ? 1.0F : -1.0F) * *m_State->coarse.Map().At(x, cells.y) /
                             *m_State->spreads.At(x * Cell / Block, row.y / Block);
      }
      own->scores.Score(sizes.data(), cells.width, scores.data());
      std::transform(scores.begin(), scores.end(), highest.begin(), highest.begin(),
                     [](float a, float b) { return std::max(a, b); });
    }
  }
  for (Index x = row.x; x < row.Right(); ++x)
  {
    *decisions.score.At(x, row.y) =
        *decisions.mask.At(x, row.y) == MaskNoData ? ScoreNoData : highest[x / Cell - cells.x];
  }
}

void AreaChangeImageFilter::SetThresholds(const Rect& region, const Decisions& decisions) const
{
  float threshold = 0;
  for (const std::optional<State::Side>& side : m_State->sides)
  {
    threshold = side ? std::max(threshold, side->scores.Threshold(decisions.thresholds.pfa)) : threshold;
  }
  for (Rect row{region.x, region.y, region.width, 1}; row.y < region.Bottom(); ++row.y)
  {
    if (decisions.thresholds.WantRow(row.y))
    {
      decisions.SetThresholds(row,
                              [&](Index i) {
                                return std::max(threshold * *m_State->spreads.At((row.x + i) / Block, row.y / Block),
                                                m_State->leastSeed);
                              });
    }
  }
}

int AreaChangeImageFilter::KindOf(Index x, Index y) const
{
  return *m_State->growth.Flags().At(x, y) & AreaGrowth::Vanishing;
}

ObjectAttributes AreaChangeImageFilter::AttributesOf(Index x, Index y) const
{
  // The detector's own floor would shrink a fall of 15 dB by 1 dB.
  const LogRatio& ratio = m_State->statistics.value().Ratio();
  const float floor = ratio.floor / 10;
  const Passes passes = Buffers();
  const float before = *passes.reference.At(x, y);
  const float after = *passes.test.At(x, y);
  const int side = KindOf(x, y);
  return ObjectAttributes(side == 0 ? after : before,
                          {20 * std::log10((after + floor) / (before * ratio.weight + floor))}, /*value=*/0, side);
}

void AreaChangeImageFilter::PrintSelf(std::ostream& stream, itk::Indent indent) const
{
  Superclass::PrintSelf(stream, indent);
  SettingsPrinter{stream, indent}("SmallestChange", m_SmallestChange);
}

} // namespace otb::sar
