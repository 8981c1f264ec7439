// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARThreads_h
#define otbSARThreads_h

#include "otbSARPlane.h"

#include <functional>

namespace otb::sar
{

/** Runs independent jobs on ITK's threads. No result may depend on which thread takes which job. */
class Threads
{
public:
  /** Once `*isAborted` is true, no further job starts, and itk::ProcessAborted is thrown. */
  explicit Threads(unsigned count = 1, const bool* isAborted = nullptr)
    : m_Count(std::max(count, 1U)), m_IsAborted(isAborted)
  {
  }

  Index Count() const
  {
    return m_Count;
  }

  /** These threads for light work on so many values, or one if it would take longer to start the others. */
  Threads For(Index values) const
  {
    return Threads(values < (1 << 16) ? 1 : static_cast<unsigned>(m_Count), m_IsAborted);
  }

  void StopIfAborted() const;

  /** Calls job(0) ... job(count - 1), and rethrows the first exception that one of them throws. */
  void ForEach(Index count, const std::function<void(Index)>& job) const;

  /** Calls job(row) for each row of a rectangle. */
  void ForEachRow(const Rect& rect, const std::function<void(const Rect&)>& job) const;

  /** Cuts a rectangle into full-height parts of about `width` columns, or fewer so as to give every thread one. */
  void ForEachColumnBlock(const Rect& rect, Index width, const std::function<void(const Rect&)>& job) const;

private:
  Index m_Count;
  const bool* m_IsAborted;
};

} // namespace otb::sar

#endif
