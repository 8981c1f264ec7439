// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARArena_h
#define otbSARArena_h

#include "otbSARPlane.h"

#include <mutex>
#include <utility>
#include <vector>

namespace otb::sar
{

/** Memory that one thread uses for block after block, and tile after tile, since fresh pages would cost more than the
 * sums. What a block leaves in it reaches only boxes that are never read. */
template <class T>
class Arena
{
public:
  Arena()
  {
    const std::lock_guard lock(Spares().mutex);
    if (std::vector<Plane<T>>& spares = Spares().planes; !spares.empty())
    {
      m_Values = std::move(spares.back());
      spares.pop_back();
    }
  }

  ~Arena()
  {
    constexpr Index mostKeptBytes = 32 << 20;
    const std::lock_guard lock(Spares().mutex);
    if (m_Values.rect.width * Index{sizeof(T)} <= mostKeptBytes)
    {
      Spares().planes.push_back(std::move(m_Values));
    }
  }

  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;

  /** Rows start on a cache line. */
  static Index Aligned(Index length)
  {
    return DivideRoundingUp(length, LineValues) * LineValues;
  }

  /** Starts anew, with room for this many rows, and for a read of one line past them. */
  void Reserve(Index rows, Index length)
  {
    const Index count = rows * Aligned(length) + LineValues;
    if (m_Values.rect.width < count)
    {
      m_Values.Reset({0, 0, count + count / 64, 1});
      m_Values.Fill(0);
    }
    m_Taken = 0;
  }

  T* Take(Index rows, Index length)
  {
    return m_Values.data + std::exchange(m_Taken, m_Taken + rows * Aligned(length));
  }

private:
  static constexpr Index LineValues = CacheLine / sizeof(T);

  struct Pool
  {
    std::mutex mutex;
    std::vector<Plane<T>> planes;
  };

  static Pool& Spares()
  {
    static Pool pool;
    return pool;
  }

  Plane<T> m_Values;
  Index m_Taken = 0;
};

} // namespace otb::sar

#endif
