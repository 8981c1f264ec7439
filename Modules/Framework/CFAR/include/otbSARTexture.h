// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTexture_h
#define otbSARTexture_h

#include "otbSARCoarseLevel.h"

#include <vector>

namespace otb::sar
{

/** Texture is measured on cells of this side, on a grid tied to the image. */
constexpr Index TextureCellSide = 64;

/** Measures how rough the cells of an image are, without the pixels that a CoarseLevel censors.
 *
 * Roughness is the trimmed mean, in dB, of the differences between the maxima of 2 x 2 blocks that lie 8 rows and 8
 * columns apart. The level cancels, and edges are trimmed off. */
struct Texture
{
  /** The pixels on which `coarse` must be known, for the cells that a region touches. */
  static Rect AreaOf(const Rect& region, const Rect& image, bool hasOwnImage);

  /** NaN if a cell has too few usable pixels, and 0 if most are censored, as in the hull of a ship. With its own image,
   * each cell takes the greatest of its own and its neighbours', so that a strip of rough clutter is not missed. */
  Plane<float> Roughnesses(const Rect& cells, const Threads& threads) const;

  const CoarseLevel& coarse;
  Rect image;
  /** The amplitudes to measure, if they are not those of `coarse`. */
  PlaneView<const float> ownImage{};
};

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

  /** Whether a cell of the smoothest class is clearly rougher than most, and may be land. */
  bool IsStray(float roughness) const;
  /** Whether it is so much rougher that the law of the class cannot hold there. */
  bool IsAlien(float roughness) const;

private:
  std::vector<float> m_Bounds;
  float m_StrayRoughness = std::numeric_limits<float>::infinity();
  float m_MedianRoughness = 0;
};

/** The class of every cell that a region touches. */
class ClassMap
{
public:
  ClassMap(const TextureClasses& classes, const Texture& texture, const Rect& region, const Threads& threads);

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
