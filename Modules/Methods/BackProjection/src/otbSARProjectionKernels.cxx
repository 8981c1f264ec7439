// SPDX-License-Identifier: Apache-2.0
//
// The plan: a pulse's path is exact, in double precision, at a block's nine nodes alone. From those come two
// polynomials in the pixel's place, the knot of the profile and the phase, whose whole periods are taken off before
// they become floats. So the phase is as good at 1,000 km as at 10.
//
// A vector runs along range. Its pixels are no farther apart than the knots, so their coefficients lie within one
// vector of the profile, and a permutation picks them. The rows of a block differ little in range, so several use the
// same load. Pixels that are twice as coarse take two vectors, and only coarser ones need gathers, which are slow.
#include "otbSARProjectionKernels.h"

#include <cmath>

// Vectors of no fixed size cannot be members of a class.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "otbSARProjectionKernels.cxx"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace otb::sar::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, MostLanes>;
using Integers = hn::RebindToSigned<Floats>;
using FloatVector = hn::Vec<Floats>;

// Added to a float of less than 2^22, it leaves the nearest whole number in the low bits.
constexpr float Rounder = 12582912;
constexpr std::int32_t RounderBits = 0x4B400000;

template <std::size_t Count>
HWY_INLINE void NodesToTerms(const BlockShape& shape, Terms<double, Count>& values)
{
  for (const auto [step, next, side] : {std::array<Index, 3>{1, 3, shape.width}, {3, 1, shape.height}})
  {
    const double scale = 1 / static_cast<double>(side);
    for (Index line = 0; line < 3 * next; line += next)
    {
      auto& before = values[line];
      auto& middle = values[line + step];
      auto& after = values[line + 2 * step];
      for (std::size_t pulse = 0; pulse < Count; ++pulse)
      {
        const double low = before[pulse] - middle[pulse];
        const double high = after[pulse] - middle[pulse];
        before[pulse] = middle[pulse];
        middle[pulse] = (high - low) * scale;
        after[pulse] = (high + low) * (2 * scale * scale);
      }
    }
  }
}

/** Pixels lie at whole x and y, so whole cycles drop out of every term. */
HWY_INLINE float WithinCycle(double cycles)
{
  return static_cast<float>(cycles - std::nearbyint(cycles));
}

/** A polynomial down the columns of one vector. */
class DownColumns
{
public:
  template <std::size_t Count>
  HWY_INLINE DownColumns(const Terms<float, Count>& terms, Index pulse, FloatVector x)
    : m_Constant(Along(terms, 0, pulse, x)), m_Slope(Along(terms, 3, pulse, x)), m_Bend(Along(terms, 6, pulse, x))
  {
  }

  HWY_INLINE FloatVector At(FloatVector y) const
  {
    return hn::MulAdd(hn::MulAdd(m_Bend, y, m_Slope), y, m_Constant);
  }

private:
  template <std::size_t Count>
  static HWY_INLINE FloatVector Along(const Terms<float, Count>& terms, Index first, Index pulse, FloatVector x)
  {
    const Floats d;
    return hn::MulAdd(hn::MulAdd(hn::Set(d, terms[first + 2][pulse]), x, hn::Set(d, terms[first + 1][pulse])), x,
                      hn::Set(d, terms[first][pulse]));
  }

  FloatVector m_Constant;
  FloatVector m_Slope;
  FloatVector m_Bend;
};

/** The x of a vector's pixels. Lanes beyond a narrow block repeat its last. */
HWY_INLINE FloatVector ColumnsFrom(const BlockShape& shape, Index column)
{
  const Floats d;
  const Index half = shape.width / 2;
  return hn::Min(hn::Iota(d, static_cast<float>(column - half)), hn::Set(d, static_cast<float>(half - 1)));
}

HWY_INLINE FloatVector FirstRow(const BlockShape& shape)
{
  return hn::Set(Floats(), static_cast<float>(shape.height) / -2);
}

/** The polynomials are the least-squares ones at Chebyshev's points, over a whole cycle. */
HWY_INLINE void PhasorOf(FloatVector cycles, FloatVector& cosine, FloatVector& sine)
{
  const Floats d;
  const auto turn = hn::Sub(cycles, hn::Sub(hn::Add(cycles, hn::Set(d, Rounder)), hn::Set(d, Rounder)));
  const auto square = hn::Mul(turn, turn);
  cosine = hn::MulAdd(square, hn::Set(d, -59.580281F), hn::Set(d, 61.107297F));
  cosine = hn::MulAdd(hn::MulAdd(cosine, square, hn::Set(d, -19.552735F)), square, hn::Set(d, 0.99856678F));
  sine = hn::MulAdd(square, hn::Set(d, -56.038470F), hn::Set(d, 77.909403F));
  sine = hn::Mul(hn::MulAdd(hn::MulAdd(sine, square, hn::Set(d, -41.091116F)), square, hn::Set(d, 6.2785540F)), turn);
}

HWY_INLINE void PathsAtNodes(const ProfileBatch& batch, Index first, const BlockSum::Positions& positions,
                             Terms<double, MostLanes>& paths)
{
  const hn::CappedTag<double, MostLanes> d;
  for (std::size_t node = 0; node < positions.size(); ++node)
  {
    for (Index pulse = 0; pulse < MostLanes; pulse += static_cast<Index>(hn::Lanes(d)))
    {
      auto path = hn::Neg(hn::LoadU(d, &batch.referencePaths[first + pulse]));
      for (const int antenna : {0, 3})
      {
        auto square = hn::Zero(d);
        for (const int axis : {0, 1, 2})
        {
          const auto step =
              hn::Sub(hn::LoadU(d, &batch.antennas[antenna + axis][first + pulse]), hn::Set(d, positions[node][axis]));
          square = hn::MulAdd(step, step, square);
        }
        path = hn::Add(path, hn::Sqrt(square));
      }
      hn::StoreU(path, d, &paths[node][pulse]);
    }
  }
}

void Project(const ProfileBatch& batch, Index first, const BlockShape& shape, const BlockSum::Positions& positions,
             Projections& projections)
{
  Terms<double, MostLanes> paths;
  PathsAtNodes(batch, first, positions, paths);
  NodesToTerms(shape, paths);
  for (std::size_t term = 0; term < paths.size(); ++term)
  {
    for (Index pulse = 0; pulse < MostLanes; ++pulse)
    {
      projections.cycles[term][pulse] = WithinCycle(paths[term][pulse] * batch.cyclesPerMetre[first + pulse]);
      projections.knots[term][pulse] = static_cast<float>(paths[term][pulse] * batch.knotsPerMetre[first + pulse]);
    }
  }

  const auto period = static_cast<double>(batch.knots);
  const double x = static_cast<double>(shape.width) / 2;
  const double y = static_cast<double>(shape.height) / 2;
  const auto lanes = static_cast<double>(hn::Lanes(Floats()));
  for (Index pulse = 0; pulse < MostLanes; ++pulse)
  {
    // In knots a pixel: the slopes, and how much they vary over the block.
    const auto size = [&](int term) -> double { return std::abs(projections.knots[term][pulse]); };
    const double slope = projections.knots[1][pulse];
    const double bend = 2 * x * (size(2) + y * (size(5) + y * size(8))) + y * (size(4) + y * size(7));
    const double drift = size(3) + 2 * y * (size(6) + x * (size(7) + x * size(8))) + x * (size(4) + x * size(5));
    const double reach = x * (size(1) + bend) + y * drift;
    const double rounding = 1e-3;
    const double span = (lanes - 1) * (size(1) + 2 * bend) + 2 * rounding;
    const double windows = span <= lanes - 1 ? 1 : 2;
    const double slack = windows * lanes - 1 - span;
    const bool fits = slack >= 0 && 2 * reach + 4 * MostLanes + 8 < ProfileBatch::Padding;
    const double rows = std::min(2 * y, std::floor(1 + slack / (drift + 1e-9)));

    const double middle = paths[0][pulse] * batch.knotsPerMetre[first + pulse];
    const double start = std::floor(middle - (fits ? reach + 2 * MostLanes + 2 : 0));
    projections.knots[0][pulse] = static_cast<float>(middle - start);
    projections.start[pulse] =
        static_cast<std::int32_t>(std::min(std::max(start - period * std::floor(start / period), 0.0), period));
    projections.windows[pulse] = static_cast<std::int32_t>(fits ? windows : 0);
    projections.rows[pulse] = static_cast<std::int32_t>(fits ? rows : 2 * y);
    projections.lead[pulse] =
        static_cast<float>((lanes - 1) * std::max(bend - slope, 0.0) + (rows - 1) / 2 * drift + rounding);
  }
}

/** Reads a profile at the knots of a vector of pixels, from `Count` of its vectors that are kept at hand. */
template <std::size_t Count>
class Windows
{
public:
  /** `lowest` is the least place that will be read, with Rounder added. */
  HWY_INLINE Windows(const ProfileBatch& batch, const float* profile, std::int32_t start, FloatVector lowest)
  {
    const std::int32_t first = hn::GetLane(hn::BitCast(Integers(), lowest));
    m_First = hn::Set(Integers(), first);
    const float* window = profile + start + (first - RounderBits);
    for (std::size_t index = 0; index < m_Values.size(); ++index)
    {
      m_Values[index] =
          hn::LoadU(Floats(), window + index / Count * batch.stride + index % Count * hn::Lanes(Floats()));
    }
  }

  /** Gives a function that reads a series at these knots, which have Rounder added. */
  HWY_INLINE auto At(FloatVector nearest) const
  {
    const auto last = hn::Set(Integers(), static_cast<std::int32_t>(hn::Lanes(Floats()) - 1));
    const auto place = hn::Sub(hn::BitCast(Integers(), nearest), m_First);
    const auto lanes = hn::IndicesFromVec(Floats(), Count == 1 ? place : hn::And(place, last));
    return [this, lanes, isBeyond = hn::RebindMask(Floats(), hn::Gt(place, last))](std::size_t series)
    {
      const auto near = hn::TableLookupLanes(m_Values[Count * series], lanes);
      return Count == 1
                 ? near
                 : hn::IfThenElse(isBeyond, hn::TableLookupLanes(m_Values[Count * series + Count - 1], lanes), near);
    };
  }

private:
  hn::Vec<Integers> m_First;
  std::array<FloatVector, Count * ProfileBatch::Series> m_Values;
};

/** As Windows, for knots that are any distance apart. */
class Gathers
{
public:
  HWY_INLINE Gathers(const ProfileBatch& batch, const float* profile, std::int32_t start, FloatVector /*lowest*/)
    : m_Profile(profile),
      m_Stride(batch.stride),
      m_Start(static_cast<float>(start)),
      m_Period(static_cast<float>(batch.knots))
  {
  }

  HWY_INLINE auto At(FloatVector nearest) const
  {
    const Floats d;
    const auto period = hn::Set(d, m_Period);
    const auto knot = hn::Add(hn::Sub(nearest, hn::Set(d, Rounder)), hn::Set(d, m_Start));
    const auto wrapped = hn::NegMulAdd(hn::Floor(hn::Div(knot, period)), period, knot);
    const auto lanes =
        hn::Clamp(hn::ConvertTo(Integers(), wrapped), hn::Zero(Integers()), hn::ConvertTo(Integers(), period));
    return [this, lanes](Index series) { return hn::GatherIndex(Floats(), m_Profile + series * m_Stride, lanes); };
  }

private:
  const float* m_Profile;
  Index m_Stride;
  float m_Start;
  float m_Period;
};

template <class TReader>
HWY_NOINLINE void AddPulse(const ProfileBatch& batch, const float* profile, const Projections& projections, Index lane,
                           const BlockShape shape, float* HWY_RESTRICT sums)
{
  const Floats d;
  const auto rounder = hn::Set(d, Rounder);
  const Index stride = shape.Stride();
  const Index rows = projections.rows[lane];
  const auto toMiddle = hn::Set(d, static_cast<float>(rows - 1) / 2);
  const auto lead = hn::Set(d, projections.lead[lane]);
  for (Index column = 0; column < shape.width; column += static_cast<Index>(hn::Lanes(d)))
  {
    const DownColumns knots(projections.knots, lane, ColumnsFrom(shape, column));
    const DownColumns cycles(projections.cycles, lane, ColumnsFrom(shape, column));
    auto y = FirstRow(shape);
    for (Index row = 0; row < shape.height;)
    {
      const auto middle = hn::Min(hn::Add(y, toMiddle), hn::Neg(FirstRow(shape)));
      const TReader reader(batch, profile, projections.start[lane], hn::Add(hn::Sub(knots.At(middle), lead), rounder));
      for (const Index end = std::min(row + rows, shape.height); row < end; ++row, y = hn::Add(y, hn::Set(d, 1)))
      {
        const auto place = knots.At(y);
        const auto nearest = hn::Add(place, rounder);
        const auto offset = hn::Sub(place, hn::Sub(nearest, rounder));
        const auto read = reader.At(nearest);
        const auto real =
            hn::MulAdd(hn::MulAdd(hn::MulAdd(read(6), offset, read(4)), offset, read(2)), offset, read(0));
        const auto imaginary =
            hn::MulAdd(hn::MulAdd(hn::MulAdd(read(7), offset, read(5)), offset, read(3)), offset, read(1));
        FloatVector cosine;
        FloatVector sine;
        PhasorOf(cycles.At(y), cosine, sine);
        float* sum = sums + 2 * row * stride + column;
        hn::StoreU(hn::NegMulAdd(imaginary, sine, hn::MulAdd(real, cosine, hn::LoadU(d, sum))), d, sum);
        hn::StoreU(hn::MulAdd(imaginary, cosine, hn::MulAdd(real, sine, hn::LoadU(d, sum + stride))), d, sum + stride);
      }
    }
  }
}

void AddProjected(const ProfileBatch& batch, Index pulse, const Projections& projections, Index lane,
                  const BlockShape& shape, float* sums)
{
  const float* profile = batch.coefficients.At(0, pulse * ProfileBatch::Series);
  constexpr std::array adders{AddPulse<Gathers>, AddPulse<Windows<1>>, AddPulse<Windows<2>>};
  adders[projections.windows[lane]](batch, profile, projections, lane, shape, sums);
}

void AddWeightedRows(const BlockShape& shape, const float* from, const float* weights, float* to)
{
  const Floats d;
  for (Index row = 0; row < 2 * shape.height; ++row)
  {
    const auto weight = hn::Set(d, weights[row / 2]);
    for (Index i = row * shape.Stride(); i < (row + 1) * shape.Stride(); i += static_cast<Index>(hn::Lanes(d)))
    {
      hn::StoreU(hn::MulAdd(hn::LoadU(d, from + i), weight, hn::LoadU(d, to + i)), d, to + i);
    }
  }
}

void RotateBlock(const BlockShape& shape, const BlockNodes<double>& cycles, const float* gains, float* values)
{
  Terms<double, 1> exact;
  std::transform(cycles.begin(), cycles.end(), exact.begin(), [](double node) { return std::array{-node}; });
  NodesToTerms(shape, exact);
  Terms<float, 1> terms;
  std::transform(exact.begin(), exact.end(), terms.begin(), [](auto term) { return std::array{WithinCycle(term[0])}; });

  const Floats d;
  const Index stride = shape.Stride();
  for (Index column = 0; column < shape.width; column += static_cast<Index>(hn::Lanes(d)))
  {
    const DownColumns phase(terms, 0, ColumnsFrom(shape, column));
    auto y = FirstRow(shape);
    for (Index row = 0; row < shape.height; ++row, y = hn::Add(y, hn::Set(d, 1)))
    {
      float* pixels = values + 2 * row * stride + column;
      const auto real = hn::Mul(hn::LoadU(d, pixels), hn::Set(d, gains[row]));
      const auto imaginary = hn::Mul(hn::LoadU(d, pixels + stride), hn::Set(d, gains[row]));
      FloatVector cosine;
      FloatVector sine;
      PhasorOf(phase.At(y), cosine, sine);
      hn::StoreU(hn::NegMulAdd(imaginary, sine, hn::Mul(real, cosine)), d, pixels);
      hn::StoreU(hn::MulAdd(imaginary, cosine, hn::Mul(real, sine)), d, pixels + stride);
    }
  }
}

} // namespace otb::sar::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otb::sar
{

HWY_EXPORT(Project);
HWY_EXPORT(AddProjected);
HWY_EXPORT(AddWeightedRows);
HWY_EXPORT(RotateBlock);

void BlockSum::Add(Index first, Index last)
{
  for (Index pulse = first; pulse < last; ++pulse)
  {
    if (pulse >= m_Projected + MostLanes)
    {
      m_Projected = pulse;
      HWY_DYNAMIC_DISPATCH(Project)(m_Batch, pulse, m_Shape, m_Positions, m_Projections);
    }
    HWY_DYNAMIC_DISPATCH(AddProjected)(m_Batch, pulse, m_Projections, pulse - m_Projected, m_Shape, m_Sums);
  }
}

void AddWeighted(const BlockShape& shape, const float* from, const float* weights, float* to)
{
  HWY_DYNAMIC_DISPATCH(AddWeightedRows)(shape, from, weights, to);
}

void TakeOffCarrier(const BlockShape& shape, const BlockNodes<double>& cycles, const float* gains, float* values)
{
  HWY_DYNAMIC_DISPATCH(RotateBlock)(shape, cycles, gains, values);
}

} // namespace otb::sar
#endif
