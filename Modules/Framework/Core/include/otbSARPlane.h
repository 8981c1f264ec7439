// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARPlane_h
#define otbSARPlane_h

#include "otbSARMemory.h"

#include <algorithm>
#include <complex>
#include <cstdint>
#include <cstring>
#include <limits>
#include <memory>

namespace otb::sar
{

/** Pixel coordinates and counts. Signed, since margins reach outside the image. */
using Index = std::int64_t;

using ComplexPixel = std::complex<float>;

/** The most frames that are made or read, so that one application takes those of another. */
constexpr int MostFrames = 10000;

/** Marks a pixel to leave out; of a complex one, the real part. */
constexpr float LeftOut = std::numeric_limits<float>::quiet_NaN();

constexpr Index DivideRoundingUp(Index value, Index divisor)
{
  return (value + divisor - 1) / divisor;
}

/** As std::find, which is many times slower on bytes. */
inline const std::uint8_t* FindByte(const std::uint8_t* first, const std::uint8_t* last, std::uint8_t value)
{
  const void* found = std::memchr(first, value, last - first);
  return found != nullptr ? static_cast<const std::uint8_t*>(found) : last;
}

/** Calls `visit` with the index of each byte that has this value. */
template <class TVisit>
void ForEachByte(const std::uint8_t* bytes, Index count, std::uint8_t value, const TVisit& visit)
{
  const std::uint8_t* end = bytes + count;
  for (const auto* byte = FindByte(bytes, end, value); byte != end; byte = FindByte(byte + 1, end, value))
  {
    visit(byte - bytes);
  }
}

/** A rectangle of pixels; the image's first pixel is (0, 0). */
struct Rect
{
  Index x = 0;
  Index y = 0;
  Index width = 0;
  Index height = 0;

  static Rect Between(Index left, Index top, Index right, Index bottom)
  {
    return {left, top, std::max<Index>(right - left, 0), std::max<Index>(bottom - top, 0)};
  }

  Index Right() const
  {
    return x + width;
  }

  Index Bottom() const
  {
    return y + height;
  }

  Index Area() const
  {
    return width * height;
  }

  Rect Padded(Index margin) const
  {
    return {x - margin, y - margin, width + 2 * margin, height + 2 * margin};
  }

  Rect Moved(Index right, Index down) const
  {
    return {x + right, y + down, width, height};
  }

  Rect Within(const Rect& other) const
  {
    return Between(std::max(x, other.x), std::max(y, other.y), std::min(Right(), other.Right()),
                   std::min(Bottom(), other.Bottom()));
  }

  /** The smallest rectangle that holds both. An empty `other` adds nothing. */
  Rect Joined(const Rect& other) const
  {
    return other.Area() == 0 ? *this
                             : Between(std::min(x, other.x), std::min(y, other.y), std::max(Right(), other.Right()),
                                       std::max(Bottom(), other.Bottom()));
  }

  /** The cells that this rectangle touches, on a grid of the given step. Needs x, y >= 0. */
  Rect Cells(Index step) const
  {
    return Between(x / step, y / step, DivideRoundingUp(Right(), step), DivideRoundingUp(Bottom(), step));
  }

  /** The pixels of this rectangle of cells. */
  Rect Pixels(Index step) const
  {
    return {x * step, y * step, width * step, height * step};
  }

  /** One pixel of this rectangle, counting row by row. */
  Rect Nth(Index index) const
  {
    return {x + index % width, y + index / width, 1, 1};
  }

  bool operator==(const Rect& other) const
  {
    return x == other.x && y == other.y && width == other.width && height == other.height;
  }
};

/** On the image, (0, 0) is the outer corner of the first pixel, as in GDAL. */
struct Point
{
  double x = 0;
  double y = 0;
};

/** A direction on the image: from row to row, or from column to column. */
enum class Axis
{
  Rows,
  Columns
};

/** Rows of pixels that something else owns, addressed in image coordinates. */
template <class T>
struct PlaneView
{
  T* data = nullptr;
  Rect rect;
  Index components = 1;

  T* At(Index x, Index y) const
  {
    return data + ((y - rect.y) * rect.width + (x - rect.x)) * components;
  }

  /** Starts to load a piece of the next row, for a sweep down a block of columns, which the processor cannot foresee.
   */
  void PrefetchBelow(const Rect& row) const
  {
    for (Index x = 0; row.y + 1 < rect.Bottom() && x < row.width; x += CacheLine / sizeof(T))
    {
      __builtin_prefetch(At(row.x + x, row.y + 1), 0, 2);
      // GCC drops a loop that has no other effect.
      asm volatile("");
    }
  }

  operator PlaneView<const T>() const
  {
    return {data, rect, components};
  }
};

/** Rows of pixels whose memory is kept from one region to the next. Pixels start undefined, the first on a cache line,
 * which halves the cost of a vector store. */
template <class T>
class Plane : public PlaneView<T>
{
public:
  Plane() = default;

  explicit Plane(const Rect& area)
  {
    Reset(area);
  }

  void Reset(const Rect& area)
  {
    if (area.Area() > m_Capacity)
    {
      m_Storage.reset();
      m_Capacity = 0;
      std::size_t bytes = area.Area() * sizeof(T) + CacheLine;
      m_Storage.reset(static_cast<T*>(AllocatePixels(bytes)));
      m_Capacity = static_cast<Index>((bytes - CacheLine) / sizeof(T));
    }
    void* first = m_Storage.get();
    std::size_t room = CacheLine;
    this->data = static_cast<T*>(first != nullptr ? std::align(CacheLine, 1, first, room) : nullptr);
    this->rect = area;
  }

  void Fill(T value)
  {
    std::fill_n(this->data, this->rect.Area(), value);
  }

private:
  static_assert(std::is_trivially_copyable_v<T>, "Pixels are neither constructed nor destroyed");

  struct Free
  {
    void operator()(T* pixels) const
    {
      ::operator delete[](pixels);
    }
  };

  std::unique_ptr<T, Free> m_Storage;
  Index m_Capacity = 0;
};

template <class TFrom, class TTo>
void CopyPixels(const PlaneView<TFrom>& from, const PlaneView<TTo>& to, const Rect& rect)
{
  for (Index y = rect.y; y < rect.Bottom(); ++y)
  {
    std::copy_n(from.At(rect.x, y), rect.width, to.At(rect.x, y));
  }
}

} // namespace otb::sar

#endif
