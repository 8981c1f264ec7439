// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARBlob_h
#define otbSARBlob_h

#include "otbSARPlane.h"
#include "otbSARObjectAttributes.h"

#include <array>
#include <vector>

namespace otb::sar
{

/** Detections side by side in one row. */
struct Run
{
  Index row = 0;
  Index first = 0;
  /** Inclusive. */
  Index last = 0;
  float score = 0;
  ObjectAttributes attributes{};
};

/** What is kept of a group of pixels: its moments, its convex outline and its maxima, however many pixels it has. */
class Blob
{
public:
  using Pixel = std::array<Index, 2>;

  /** Column, row; and for the second moments column-column, column-row, row-row. */
  struct Moments
  {
    std::array<double, 2> centroid;
    std::array<double, 3> covariance;
  };

  /** A run without its attributes: its row, its first column and its last. */
  using Span = std::array<std::int32_t, 3>;

  /** With `keepsSpans`, its memory grows with its runs. */
  explicit Blob(const Run& run, bool keepsSpans = false);

  void Add(const Run& run);
  void Add(const Blob& other);

  Index Area() const
  {
    return m_Area;
  }

  float Score() const
  {
    return m_Score;
  }

  const ObjectAttributes& Attributes() const
  {
    return m_Attributes;
  }

  Index LastRow() const
  {
    return m_LastRow;
  }

  Moments GetMoments() const;

  /** Pixels of the blob that include every corner of its convex hull. */
  const std::vector<Pixel>& Outline() const
  {
    return m_Outline;
  }

  /** All its pixels, in no order; or none, unless it keeps them. */
  const std::vector<Span>& Spans() const
  {
    return m_Spans;
  }

private:
  // Exact for any image that GDAL can hold, so the order of the runs does not matter.
  __extension__ using Sum = __int128;

  void AddPixels(const Run& run);
  void TrimOutline();

  Index m_Area = 0;
  Index m_LastRow;
  float m_Score;
  ObjectAttributes m_Attributes;
  std::array<Sum, 5> m_Sums{};
  std::vector<Pixel> m_Outline;
  std::size_t m_TrimAt = 64;
  bool m_KeepsSpans;
  std::vector<Span> m_Spans;
};

} // namespace otb::sar

#endif
