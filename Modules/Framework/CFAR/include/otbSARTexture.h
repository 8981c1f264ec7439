// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTexture_h
#define otbSARTexture_h

#include "otbSARPlane.h"
#include "otbSARThreads.h"

#include <vector>

namespace otb::sar
{

/** Texture is measured on cells of this side, on a grid tied to the image. */
constexpr Index TextureCellSide = 64;

/** How rough a cell is: the trimmed mean, in dB, of the differences between the maxima of 2 x 2 blocks that lie 8 rows
 * and 8 columns apart.
 *
 * The level cancels, and targets and edges are kept out. Reads up to TextureCellSide - 1 pixels from any pixel
 * of the cell. NaN if too few pixels are usable. */
float Roughness(const PlaneView<const float>& amplitude, const Rect& image, Index cellX, Index cellY);

/** The roughness of some cells. With `widened`, each takes the greatest of its own and its neighbours', so that a
 * strip of rough clutter in a smooth cell is not missed; that reads one cell further. */
Plane<float> Roughnesses(const PlaneView<const float>& amplitude, const Rect& image, const Rect& cells, bool widened,
                         const Threads& threads);

/** Sorts cells into kinds of clutter, such as sea and land, by their roughness. A homogeneous scene has one class. */
class TextureClasses
{
public:
  TextureClasses() = default;

  struct Cell
  {
    float roughness;
    Index pixels;
  };

  explicit TextureClasses(std::vector<Cell> sample);

  int Count() const
  {
    return static_cast<int>(m_Bounds.size()) + 1;
  }

  /** Classes are numbered from the smoothest. NaN gives the class of the median cell. */
  int ClassOf(float roughness) const;

private:
  std::vector<float> m_Bounds;
  float m_MedianRoughness = 0;
};

/** The class of every cell that a region touches. */
class ClassMap
{
public:
  ClassMap(const TextureClasses& classes, const PlaneView<const float>& amplitude, const Rect& image,
           const Rect& region, bool widened, const Threads& threads);

  /** Cuts a row of the region into runs of one class, and calls visitor(class, run) for each. */
  template <class TVisitor>
  void ForEachRun(const Rect& row, const TVisitor& visitor) const
  {
    const Rect cells = row.Cells(TextureCellSide);
    const int* classes = m_Classes.At(cells.x, cells.y);
    for (Index first = 0, last = 0; first < cells.width; first = last)
    {
      while (last < cells.width && classes[last] == classes[first])
      {
        ++last;
      }
      visitor(classes[first], Rect{cells.x + first, cells.y, last - first, 1}.Pixels(TextureCellSide).Within(row));
    }
  }

private:
  Plane<int> m_Classes;
};

} // namespace otb::sar

#endif
