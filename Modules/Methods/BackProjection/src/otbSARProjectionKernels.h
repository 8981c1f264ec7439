// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARProjectionKernels_h
#define otbSARProjectionKernels_h

#include "otbSARPlane.h"

#include <array>
#include <vector>

namespace otb::sar
{

/** No instruction set works on more floats at once. */
constexpr Index MostLanes = 16;

/** A block of pixels. Each row of its complex values has the real parts, and Stride() later the imaginary ones.
 *
 * What varies smoothly over it is given at nine nodes, row by row: the pixel at half its width and half its height, and
 * the places half a block to either side of that. Between them it is taken as biquadratic. */
struct BlockShape
{
  /** Powers of two, from 2 to 64. */
  Index width = 0;
  Index height = 0;

  Index Stride() const
  {
    return std::max(width, MostLanes);
  }

  Index Floats() const
  {
    return 2 * Stride() * height;
  }
};

template <class T>
using BlockNodes = std::array<T, 9>;

/** Some pulses, compressed in range. Each profile is periodic, and is a cubic around each of its knots. */
struct ProfileBatch
{
  /** The real and the imaginary parts of four coefficients. */
  static constexpr Index Series = 8;
  /** Each series goes on for this many knots after its period, so that a block need not wrap around. */
  static constexpr Index Padding = 256;

  Index knots = 0;
  /** From one series to the next. */
  Index stride = 0;
  Plane<float> coefficients;

  /** One value for each pulse, and MostLanes more that may be read. The first six are the two antennas. */
  std::array<std::vector<double>, 6> antennas;
  std::vector<double> referencePaths;
  /** For each metre of path beyond the reference point's. */
  std::vector<double> knotsPerMetre;
  std::vector<double> cyclesPerMetre;
};

/** The terms of a polynomial over a block, for several pulses. Term 3 j + i multiplies y^j x^i, with x and y in pixels
 * from the middle node. */
template <class T, std::size_t Count>
using Terms = std::array<std::array<T, Count>, 9>;

/** How MostLanes pulses fall on a block. */
struct Projections
{
  Terms<float, MostLanes> knots;
  Terms<float, MostLanes> cycles;
  /** The knot that `knots` counts from. */
  std::array<std::int32_t, MostLanes> start;
  /** How many vectors of a profile hold the knots of a vector of pixels: 1 or 2, or 0 if they are farther apart. */
  std::array<std::int32_t, MostLanes> windows;
  /** For how many rows the same ones do, and how far before the knot of their first pixel they must start. */
  std::array<std::int32_t, MostLanes> rows;
  std::array<float, MostLanes> lead;
};

/** Adds the echoes of a batch to a block. The phasors are within 0.15 % of the true ones. */
class BlockSum
{
public:
  using Positions = BlockNodes<std::array<double, 3>>;

  /** The arguments must outlive it. */
  BlockSum(const ProfileBatch& batch, const BlockShape& shape, const Positions& positions, float* sums)
    : m_Batch(batch), m_Shape(shape), m_Positions(positions), m_Sums(sums)
  {
  }

  /** Calls must go forwards. The result does not depend on how the pulses are split between them, or between batches.
   */
  void Add(Index first, Index last);

private:
  const ProfileBatch& m_Batch;
  const BlockShape& m_Shape;
  const Positions& m_Positions;
  float* m_Sums;
  Projections m_Projections{};
  /** The first pulse of the projections. */
  Index m_Projected = -MostLanes;
};

/** Adds each row of one block, times its own weight, to another. */
void AddWeighted(const BlockShape& shape, const float* from, const float* weights, float* to);

/** Takes a phase in cycles off a block, and multiplies each row by its gain. */
void TakeOffCarrier(const BlockShape& shape, const BlockNodes<double>& cycles, const float* gains, float* values);

} // namespace otb::sar

#endif
