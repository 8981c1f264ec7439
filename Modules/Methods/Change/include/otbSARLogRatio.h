// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARLogRatio_h
#define otbSARLogRatio_h

#include "otbSARPasses.h"

namespace otb::sar
{

/** The ratio of two passes in dB, and its smoothed maps. All grids are tied to the image. */
struct LogRatio
{
  /** NaN where a pixel is left out. */
  void OfRow(const Passes& passes, const Rect& row, float* decibels) const;

  /** The *fine map*: the mean under a Gaussian of 1.2 pixels, of those that are not left out. `passes` hold the
   * rectangle and FineMargin, as far as `image` reaches. */
  void Fine(const Passes& passes, const Rect& image, const Rect& rect, const PlaneView<float>& fine) const;
  static constexpr Index FineMargin = 3;

  /** Of the reference's amplitudes. */
  float weight = 1;
  /** Added to both amplitudes, so that zero has a logarithm and noise in the dark is no change. */
  float floor = 0;
};

/** The *coarse map*: the log-ratio under a Gaussian of 2.1 pixels, on cells of 2 x 2. Pixels that are left out count as
 * no change, which keeps the rate beside them from rising. Memory: 2 bytes a pixel. */
class CoarseRatio
{
public:
  static constexpr Index CellSide = 2;
  static constexpr Index BlockSide = 16;
  static constexpr Index Margin = 2 * BlockSide;
  /** Along each axis, from cell to cell. */
  static constexpr std::array<float, 5> Taps{1 / 16.0F, 4 / 16.0F, 6 / 16.0F, 4 / 16.0F, 1 / 16.0F};

  /** Is given each row of the log-ratio, from several threads. */
  using RowVisitor = std::function<void(const Rect& row, const float* decibels)>;

  /** The map is right on the blocks that `region` touches, and 6 cells around. `passes` hold it with the margin. */
  void Compute(const LogRatio& ratio, const Passes& passes, const Rect& image, const Rect& region,
               const Threads& threads, const RowVisitor& visitor = {});

  /** The cells before smoothing, and after. */
  const PlaneView<float>& Cells() const
  {
    return m_Cells;
  }
  const PlaneView<float>& Map() const
  {
    return m_Map;
  }

  /** The mean step from cell to cell in a block and its neighbours, which speckle makes and change hardly moves. NaN
   * where there are too few. */
  float RoughnessOf(const Rect& block) const;

  /** The mean of a block, scaled so that speckle moves it a little less than the map. A wide area shows best in it. */
  float WideOf(const Rect& block) const
  {
    return m_Blocks.At(block.x, block.y)->total / (WideSpread * BlockSide * BlockSide / (CellSide * CellSide));
  }
  /** White speckle has 0.46. With more, the blocks add next to nothing to the rate. */
  static constexpr float WideSpread = 0.6F;

  /** For each cell, the highest value within 2 cells; on side 1, of the negated map. */
  Plane<float> HeightsIn(const Rect& cells, int side) const;

private:
  struct BlockSums
  {
    /** The sizes of the steps from cell to cell, and how many they are. */
    float steps;
    float count;
    /** Of the cells themselves. */
    float total;
  };

  void SumBlocks(const Rect& blocks);

  Plane<float> m_Cells;
  Plane<float> m_Map;
  Plane<BlockSums> m_Blocks;
};

/** One row of a separable filter. Values outside the plane count as zero. */
template <std::size_t Count>
void FilterRow(const PlaneView<const float>& values, const std::array<float, Count>& taps, const Rect& row,
               float* filtered)
{
  constexpr Index radius = Count / 2;
  const Rect window = row.Padded(radius).Within(values.rect);
  std::vector<float> columns(row.width + 2 * radius);
  float* known = &columns[window.x - row.x + radius];
  for (Index y = window.y; y < window.Bottom(); ++y)
  {
    std::transform(known, known + window.width, values.At(window.x, y), known,
                   [tap = taps[y - row.y + radius]](float sum, float value) { return sum + tap * value; });
  }
  const std::array<float, Count> weights = taps;
  for (Index x = 0; x < row.width; ++x)
  {
    float sum = 0;
    for (std::size_t tap = 0; tap < Count; ++tap)
    {
      sum += weights[tap] * columns[x + tap];
    }
    filtered[x] = sum;
  }
}

} // namespace otb::sar

#endif
