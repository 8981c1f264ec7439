// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARGridTable_h
#define otbSARGridTable_h

#include <algorithm>
#include <utility>
#include <vector>

namespace otb::sar
{

/** A function of two arguments, interpolated linearly on an even grid. Arguments are held within their axes. */
class GridTable
{
public:
  struct Axis
  {
    double lowest;
    double highest;
    /** With one knot, the argument plays no part. */
    int knots;

    double At(int knot) const
    {
      return lowest + (highest - lowest) * knot / std::max(knots - 1, 1);
    }
    /** The knot below a value, and how far it is to the next. */
    std::pair<int, double> Locate(double value) const
    {
      const double place = std::clamp((value - lowest) / (highest - lowest), 0.0, 1.0) * (knots - 1);
      const int knot = std::min(static_cast<int>(place), std::max(knots - 2, 0));
      return {knot, place - knot};
    }
  };

  GridTable(const Axis& rows, const Axis& columns)
    : m_Rows(rows), m_Columns(columns), m_Values(static_cast<std::size_t>(rows.knots + 1) * columns.knots + 1)
  {
  }

  /** Different knots may be set from different threads. */
  void Set(int row, int column, double value)
  {
    m_Values[row * m_Columns.knots + column] = static_cast<float>(value);
  }

  /** Neither argument may be NaN. */
  double operator()(double first, double second) const
  {
    const auto [row, down] = m_Rows.Locate(first);
    const auto [column, along] = m_Columns.Locate(second);
    const float* upper = &m_Values[row * m_Columns.knots + column];
    const float* lower = upper + m_Columns.knots;
    return (1 - down) * (upper[0] + along * (upper[1] - upper[0])) + down * (lower[0] + along * (lower[1] - lower[0]));
  }

private:
  Axis m_Rows;
  Axis m_Columns;
  std::vector<float> m_Values;
};

} // namespace otb::sar

#endif
