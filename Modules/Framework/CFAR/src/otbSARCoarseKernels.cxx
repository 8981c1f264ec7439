// SPDX-License-Identifier: Apache-2.0
#include "otbSARCoarseKernels.h"

#include "otbSARCoarseLevel.h"
#include "otbSARContrastKernels.h"

#include <utility>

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

using Patches = std::array<std::int16_t, ChunkPatches>;
/** For each place in a patch, the pixel there of each patch. */
using Chunk = std::array<Patches, Side * Side>;

template <class D>
HWY_INLINE hn::Vec<D> Counted(D d, hn::Vec<D> count, hn::Mask<D> isCounted)
{
#if HWY_TARGET <= HWY_AVX3
  return hn::IfThenElse(isCounted, hn::Add(count, hn::Set(d, 1)), count);
#else
  return hn::Sub(count, hn::VecFromMask(d, isCounted));
#endif
}

/** Gives a row of pixels in coarse steps, and NoLevel for zeros and for what is left out. */
HWY_INLINE void LoadChunkRow(const FixedDecibel* HWY_RESTRICT row, Patches* HWY_RESTRICT places)
{
  for (Index patch = 0; patch < ChunkPatches; ++patch)
  {
    for (Index x = 0; x < Side; ++x)
    {
      const FixedDecibel pixel = row[patch * Side + x];
      const auto value = static_cast<std::int16_t>(pixel >> CoarseShift);
      const std::int16_t low = value < -CoarseLimit ? -CoarseLimit : value;
      const std::int16_t held = low > CoarseLimit ? CoarseLimit : low;
      places[x][patch] = pixel > FixedZero ? held : NoLevel;
    }
  }
}

/** What lies beyond `pixels` is left out. */
HWY_INLINE void LoadChunk(const PlaneView<const FixedDecibel>& decibels, const Rect& pixels, Chunk& chunk)
{
  std::array<FixedDecibel, ChunkWidth> filled;
  for (Index y = 0; y < Side; ++y)
  {
    const Index count = y < pixels.height ? pixels.width : 0;
    const FixedDecibel* row = decibels.At(pixels.x, pixels.y + std::min(y, pixels.height - 1));
    if (count < ChunkWidth)
    {
      std::fill(std::copy_n(row, count, filled.begin()), filled.end(), FixedLeftOut);
    }
    LoadChunkRow(count < ChunkWidth ? filled.data() : row, &chunk[y * Side]);
  }
}

/** The mean of each patch's pixels that are under its cut, or the cut itself if there are none. */
HWY_INLINE Patches MeansUnder(const Chunk& chunk, const Patches& cuts)
{
  // Half of a patch sums within an int16.
  constexpr Index half = Side * Side / 2;
  const hn::CappedTag<std::int16_t, ChunkPatches> d;
  std::array<Patches, 2> sums;
  Patches counts;
  for (Index patch = 0; patch < ChunkPatches; patch += hn::Lanes(d))
  {
    const auto cut = hn::LoadU(d, &cuts[patch]);
    auto upperSum = hn::Zero(d);
    auto lowerSum = hn::Zero(d);
    auto count = hn::Zero(d);
    for (Index place = 0; place < half; ++place)
    {
      const auto upper = hn::LoadU(d, &chunk[place][patch]);
      const auto lower = hn::LoadU(d, &chunk[half + place][patch]);
      const auto upperKept = hn::VecFromMask(d, hn::Lt(upper, cut));
      const auto lowerKept = hn::VecFromMask(d, hn::Lt(lower, cut));
      upperSum = hn::Add(upperSum, hn::And(upperKept, upper));
      lowerSum = hn::Add(lowerSum, hn::And(lowerKept, lower));
      count = hn::Sub(count, hn::Add(upperKept, lowerKept));
    }
    hn::StoreU(upperSum, d, &sums[0][patch]);
    hn::StoreU(lowerSum, d, &sums[1][patch]);
    hn::StoreU(count, d, &counts[patch]);
  }
  Patches means;
  for (Index patch = 0; patch < ChunkPatches; ++patch)
  {
    const int sum = sums[0][patch] + sums[1][patch];
    const int count = counts[patch];
    // The offset makes the mean positive, where truncation rounds it.
    const auto mean = static_cast<int>(static_cast<float>(sum) / static_cast<float>(count + (count == 0 ? 1 : 0)) +
                                       (CoarseLimit + 0.5F));
    const std::int16_t cut = cuts[patch];
    means[patch] = static_cast<std::int16_t>(count > 0 ? mean - CoarseLimit : cut);
  }
  return means;
}

void MeansOfRow(const PlaneView<const FixedDecibel>& decibels, const Rect& pixels, int targetHeight,
                FixedDecibel* means)
{
  const int height = targetHeight >> CoarseShift;
  alignas(CacheLine) Chunk chunk;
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

/** The own levels of one quadrant, side by side for a vector of patches. */
template <class D>
struct Quadrant
{
  static constexpr std::size_t Lanes = hn::MaxLanes(D());

  HWY_INLINE hn::Vec<D> CountUnder(hn::Vec<D> bound) const
  {
    const D d;
    auto even = hn::Zero(d);
    auto odd = hn::Zero(d);
    for (std::size_t index = 0; index < size; index += 2)
    {
      even = Counted(d, even, hn::Lt(hn::Load(d, &levels[index * Lanes]), bound));
      odd = Counted(d, odd, hn::Lt(hn::Load(d, &levels[(index + 1) * Lanes]), bound));
    }
    return hn::Add(even, odd);
  }

  /** One NoLevel follows the last. */
  HWY_ALIGN std::array<std::int16_t, (MostPatchesAcross * MostPatchesAcross + 1) * Lanes> levels;
  std::array<std::int16_t, Lanes> rank;
  std::size_t size;
};

/** Finds each level by bisection: it is the highest under which some quadrant has less than its quantile. */
template <class D>
HWY_INLINE hn::Vec<D> QuantileLanes(D d, const FixedDecibel* middle, const QuadrantOffsets& offsets)
{
  // Of 16. Beside an edge, up to a quarter of the bright quadrant's patches reach across it. All the rest of the room
  // goes to targets.
  constexpr std::int16_t quantile = 6;
  const auto none = hn::Set(d, NoLevel);
  std::array<Quadrant<D>, 4> quadrants;
  auto fullest = hn::Zero(d);
  auto low = hn::Set(d, CoarseLimit);
  auto high = hn::Set(d, -CoarseLimit);
  for (std::size_t index = 0; index < quadrants.size(); ++index)
  {
    Quadrant<D>& quadrant = quadrants[index];
    quadrant.size = offsets[index].size();
    std::int16_t* next = quadrant.levels.data();
    auto highest = hn::Set(d, -CoarseLimit);
    for (const Index offset : offsets[index])
    {
      const auto level = hn::LoadU(d, middle + offset);
      low = hn::Min(low, level);
      highest = hn::Max(highest, level);
      hn::Store(level, d, std::exchange(next, next + Quadrant<D>::Lanes));
    }
    hn::Store(none, d, next);
    high = hn::Max(high, hn::Min(highest, hn::Set(d, CoarseLimit)));
    const auto count = hn::AllTrue(d, hn::Lt(highest, none)) ? hn::Set(d, static_cast<std::int16_t>(quadrant.size))
                                                             : quadrant.CountUnder(none);
    hn::StoreU(count, d, quadrant.rank.data());
    fullest = hn::Max(fullest, count);
  }
  for (Quadrant<D>& quadrant : quadrants)
  {
    // A quadrant that a border or a mask cuts to under three patches counts only if none is twice as full.
    const auto count = hn::LoadU(d, quadrant.rank.data());
    const auto wanted = hn::ShiftRight<4>(hn::Add(hn::Mul(count, hn::Set(d, quantile)), hn::Set(d, 15)));
    const auto isTooSmall = hn::Lt(hn::Add(count, count), hn::Min(fullest, hn::Set(d, 6)));
    hn::StoreU(hn::IfThenZeroElse(isTooSmall, wanted), d, quadrant.rank.data());
  }
  const auto one = hn::Set(d, 1);
  high = hn::IfThenElse(hn::Gt(fullest, hn::Zero(d)), high, low);
  while (!hn::AllFalse(d, hn::Lt(low, high)))
  {
    const auto trial = hn::ShiftRight<1>(hn::Add(hn::Add(low, high), one));
    auto isShort = hn::Not(hn::Lt(low, high));
    for (const Quadrant<D>& quadrant : quadrants)
    {
      if (isShort = hn::Or(isShort, hn::Lt(quadrant.CountUnder(trial), hn::LoadU(d, quadrant.rank.data())));
          hn::AllTrue(d, isShort))
      {
        break;
      }
    }
    low = hn::IfThenElse(isShort, trial, low);
    high = hn::IfThenElse(isShort, high, hn::Sub(trial, one));
  }
  return hn::IfThenElseZero(hn::Gt(fullest, hn::Zero(d)), hn::ShiftLeft<CoarseShift>(low));
}

void QuantilesOfRow(const FixedDecibel* ownLevels, Index count, const QuadrantOffsets& offsets, FixedDecibel* levels)
{
  const hn::CappedTag<std::int16_t, ChunkPatches> wide;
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
