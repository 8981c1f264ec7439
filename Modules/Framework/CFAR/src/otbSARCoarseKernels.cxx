// SPDX-License-Identifier: Apache-2.0
#include "otbSARCoarseKernels.h"

#include "otbSARCoarseLevel.h"
#include "otbSARContrastKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "otbSARCoarseKernels.cxx"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace otb::sar::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

constexpr Index Side = CoarseLevel::PatchSide;
constexpr int CoarseLimit = RingSampleLimit >> CoarseShift;
constexpr Index ChunkPatches = 32;
constexpr Index ChunkWidth = ChunkPatches * Side;

using ChunkRow = std::array<std::int16_t, ChunkWidth>;
using Patches = std::array<std::int16_t, ChunkPatches>;
using Chunk = std::array<ChunkRow, Side>;

/** Gives the pixels in coarse steps, and NoLevel for zeros and for what is left out or beyond `pixels`. */
HWY_INLINE void LoadChunk(const PlaneView<const FixedDecibel>& decibels, const Rect& pixels, Chunk& chunk)
{
  for (Index y = 0; y < Side; ++y)
  {
    const Index count = y < pixels.height ? pixels.width : 0;
    const FixedDecibel* row = decibels.At(pixels.x, pixels.y + std::min(y, pixels.height - 1));
    for (Index x = 0; x < count; ++x)
    {
      const auto value = static_cast<std::int16_t>(row[x] >> CoarseShift);
      const std::int16_t low = value < -CoarseLimit ? -CoarseLimit : value;
      const std::int16_t held = low > CoarseLimit ? CoarseLimit : low;
      chunk[y][x] = row[x] > FixedZero ? held : NoLevel;
    }
    std::fill(chunk[y].begin() + count, chunk[y].end(), NoLevel);
  }
}

/** The mean of each patch's pixels that are under its cut, or the cut itself if there are none. */
HWY_INLINE Patches MeansUnder(const Chunk& chunk, const Patches& patchCuts)
{
  ChunkRow cuts;
  for (Index patch = 0; patch < ChunkPatches; ++patch)
  {
    std::fill_n(&cuts[patch * Side], Side, patchCuts[patch]);
  }
  const hn::ScalableTag<std::int16_t> d;
  ChunkRow sums;
  ChunkRow counts;
  for (Index x = 0; x < ChunkWidth; x += hn::Lanes(d))
  {
    const auto cut = hn::LoadU(d, &cuts[x]);
    auto sum = hn::Zero(d);
    auto count = hn::Zero(d);
    for (const ChunkRow& row : chunk)
    {
      const auto value = hn::LoadU(d, &row[x]);
      const auto kept = hn::VecFromMask(d, hn::Lt(value, cut));
      sum = hn::Add(sum, hn::And(kept, value));
      count = hn::Sub(count, kept);
    }
    hn::StoreU(sum, d, &sums[x]);
    hn::StoreU(count, d, &counts[x]);
  }
  Patches means;
  for (Index patch = 0; patch < ChunkPatches; ++patch)
  {
    int sum = 0;
    int count = 0;
    for (Index x = patch * Side; x < (patch + 1) * Side; ++x)
    {
      sum += sums[x];
      count += counts[x];
    }
    // The offset makes the mean positive, where truncation rounds it.
    const auto mean = static_cast<int>(static_cast<float>(sum) / static_cast<float>(count + (count == 0 ? 1 : 0)) +
                                       (CoarseLimit + 0.5F));
    means[patch] = static_cast<std::int16_t>(count > 0 ? mean - CoarseLimit : patchCuts[patch]);
  }
  return means;
}

void MeansOfRow(const PlaneView<const FixedDecibel>& decibels, const Rect& pixels, int targetHeight,
                FixedDecibel* means)
{
  const int height = targetHeight >> CoarseShift;
  Chunk chunk;
  Patches cuts;
  Patches widenings;
  for (Index x = 0; x < pixels.width; x += ChunkWidth)
  {
    const Rect part = Rect{pixels.x + x, pixels.y, ChunkWidth, Side}.Within(pixels);
    LoadChunk(decibels, part, chunk);
    cuts.fill(NoLevel);
    // Targets do not reach these two means of the dark flank. In speckle, the first lies `flank` under the level.
    const Patches dark = MeansUnder(chunk, MeansUnder(chunk, cuts));
    const Patches darker = MeansUnder(chunk, dark);
    for (Index patch = 0; patch < ChunkPatches; ++patch)
    {
      // The target height of single-look speckle is 1.8 flanks, so at 1.6 only rougher clutter is given more.
      const int flank = dark[patch] - darker[patch];
      const int widening = std::max(flank * 8 / 5 - height, 0);
      widenings[patch] = static_cast<std::int16_t>(widening);
      cuts[patch] = static_cast<std::int16_t>(std::min<int>(dark[patch] + flank + height + widening + 1, NoLevel));
    }
    const Patches truncated = MeansUnder(chunk, cuts);
    for (Index patch = 0; patch < DivideRoundingUp(part.width, Side); ++patch)
    {
      means[x / Side + patch] =
          truncated[patch] == NoLevel
              ? NoLevel
              : static_cast<FixedDecibel>(std::min(truncated[patch] + widenings[patch], CoarseLimit));
    }
  }
}

template <class D>
HWY_INLINE hn::Vec<D> CountUnder(D d, const FixedDecibel* middle, const std::vector<Index>& offsets, hn::Vec<D> bound)
{
  auto count = hn::Zero(d);
  for (const Index offset : offsets)
  {
    count = hn::Sub(count, hn::VecFromMask(d, hn::Lt(hn::LoadU(d, middle + offset), bound)));
  }
  return count;
}

/** Finds each level bit by bit: it is the highest under which some quadrant has less than its quantile. */
template <class D>
HWY_INLINE hn::Vec<D> QuantileLanes(D d, const FixedDecibel* middle, const QuadrantOffsets& offsets)
{
  // Of 16. Beside an edge, up to a quarter of the bright quadrant's patches reach across it. All the rest of the room
  // goes to targets.
  constexpr std::int16_t quantile = 6;
  auto fullest = hn::Zero(d);
  std::array<std::array<std::int16_t, hn::MaxLanes(D())>, 4> ranks{};
  for (int quadrant = 0; quadrant < 4; ++quadrant)
  {
    const auto count = CountUnder(d, middle, offsets[quadrant], hn::Set(d, NoLevel));
    hn::StoreU(count, d, ranks[quadrant].data());
    fullest = hn::Max(fullest, count);
  }
  for (auto& rank : ranks)
  {
    // A quadrant that a border or a mask cuts to under three patches counts only if none is twice as full.
    const auto count = hn::LoadU(d, rank.data());
    const auto wanted = hn::ShiftRight<4>(hn::Add(hn::Mul(count, hn::Set(d, quantile)), hn::Set(d, 15)));
    const auto isTooSmall = hn::Lt(hn::Add(count, count), hn::Min(fullest, hn::Set(d, 6)));
    hn::StoreU(hn::IfThenZeroElse(isTooSmall, wanted), d, rank.data());
  }
  constexpr std::int16_t highestBit = 1024;
  static_assert(CoarseLimit < highestBit);
  auto level = hn::Set(d, -highestBit);
  for (std::int16_t bit = highestBit; bit > 0; bit /= 2)
  {
    const auto trial = hn::Add(level, hn::Set(d, bit));
    auto isShort = hn::FirstN(d, 0);
    for (int quadrant = 0; quadrant < 4 && !hn::AllTrue(d, isShort); ++quadrant)
    {
      isShort = hn::Or(isShort,
                       hn::Lt(CountUnder(d, middle, offsets[quadrant], trial), hn::LoadU(d, ranks[quadrant].data())));
    }
    level = hn::IfThenElse(isShort, trial, level);
  }
  return hn::IfThenElseZero(hn::Gt(fullest, hn::Zero(d)), hn::ShiftLeft<CoarseShift>(level));
}

void QuantilesOfRow(const FixedDecibel* ownLevels, Index count, const QuadrantOffsets& offsets, FixedDecibel* levels)
{
  const hn::ScalableTag<std::int16_t> wide;
  const hn::CappedTag<std::int16_t, 1> single;
  const Index lanes = hn::Lanes(wide);
  for (Index i = 0; i < count; i += count < lanes ? 1 : lanes)
  {
    if (count < lanes)
    {
      hn::StoreU(QuantileLanes(single, ownLevels + i, offsets), single, levels + i);
    }
    else
    {
      const Index start = std::min(i, count - lanes);
      hn::StoreU(QuantileLanes(wide, ownLevels + start, offsets), wide, levels + start);
    }
  }
}

} // namespace otb::sar::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otb::sar
{

HWY_EXPORT(MeansOfRow);
HWY_EXPORT(QuantilesOfRow);

void TruncatedMeans(const PlaneView<const FixedDecibel>& decibels, const Rect& pixels, int targetHeight,
                    FixedDecibel* means)
{
  HWY_DYNAMIC_DISPATCH(MeansOfRow)(decibels, pixels, targetHeight, means);
}

void GreatestQuadrantQuantiles(const FixedDecibel* ownLevels, Index count, const QuadrantOffsets& offsets,
                               FixedDecibel* levels)
{
  HWY_DYNAMIC_DISPATCH(QuantilesOfRow)(ownLevels, count, offsets, levels);
}

} // namespace otb::sar
#endif
