// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARBursts_h
#define otbSARBursts_h

#include "otbSARPlane.h"

#include <vector>

namespace otb::sar
{

/** A TOPS image is a stack of bursts, each of which begins by repeating the last ground of the one before. A *ground
 * row* is the row that a pixel would have without these repeats. Both kinds count from the top edge of the image. */
class Bursts
{
public:
  struct Burst
  {
    double firstRow = 0;
    /** Row less ground row. */
    double shift = 0;
  };

  /** In order. The first reaches up, and the last down, without end. None stands for one. */
  explicit Bursts(std::vector<Burst> bursts = {});

  const std::vector<Burst>& All() const
  {
    return m_Bursts;
  }

  std::size_t IndexAt(double row) const;

  double ShiftAt(double row) const
  {
    return m_Bursts[IndexAt(row)].shift;
  }

  double GroundRowOf(double row) const
  {
    return row - ShiftAt(row);
  }

  /** Cuts a rectangle where the bursts meet. Each part has its shift in whole rows. */
  std::vector<std::pair<Rect, Index>> Split(const Rect& rect) const;

  /** Of two rows that show it, the one farther from the end of its burst. */
  double RowOf(double groundRow) const;

  /** Whether another burst shows some ground of these rows too. They lie in one burst. */
  bool AreRepeated(double top, double bottom) const;

private:
  std::vector<Burst> m_Bursts;
};

} // namespace otb::sar

#endif
