// SPDX-License-Identifier: Apache-2.0
#include "otbSARThreads.h"

#include <itkMultiThreader.h>

#include <atomic>
#include <exception>
#include <mutex>

namespace otb::sar
{
namespace
{

struct JobQueue
{
  const std::function<void(Index)>& job;
  Index count;
  std::atomic<Index> next{0};
  std::once_flag failed{};
  std::exception_ptr failure{};
};

ITK_THREAD_RETURN_TYPE TakeJobs(void* threadInfo)
{
  auto& queue = *static_cast<JobQueue*>(static_cast<itk::MultiThreader::ThreadInfoStruct*>(threadInfo)->UserData);
  try
  {
    for (Index index = queue.next++; index < queue.count; index = queue.next++)
    {
      queue.job(index);
    }
  }
  catch (...)
  {
    std::call_once(queue.failed, [&] { queue.failure = std::current_exception(); });
    queue.next = queue.count;
  }
  return ITK_THREAD_RETURN_VALUE;
}

} // namespace

void Threads::ForEach(Index count, const std::function<void(Index)>& job) const
{
  if (std::min(count, m_Count) <= 1)
  {
    for (Index index = 0; index < count; ++index)
    {
      job(index);
    }
    return;
  }
  JobQueue queue{job, count};
  const auto threader = itk::MultiThreader::New();
  threader->SetNumberOfThreads(static_cast<itk::ThreadIdType>(std::clamp<Index>(count, 1, m_Count)));
  threader->SetSingleMethod(TakeJobs, &queue);
  threader->SingleMethodExecute();
  if (queue.failure)
  {
    std::rethrow_exception(queue.failure);
  }
}

void Threads::ForEachRow(const Rect& rect, const std::function<void(const Rect&)>& job) const
{
  const Index bands = std::min(rect.height, 4 * m_Count);
  const auto top = [&](Index band) { return rect.y + rect.height * band / bands; };
  ForEach(bands,
          [&](Index band)
          {
            for (Index y = top(band); y < top(band + 1); ++y)
            {
              job({rect.x, y, rect.width, 1});
            }
          });
}

void Threads::ForEachColumnBlock(const Rect& rect, Index width, const std::function<void(const Rect&)>& job) const
{
  const Index blocks = std::min(rect.width, DivideRoundingUp(rect.width, width * m_Count) * m_Count);
  const auto left = [&](Index block) { return rect.x + rect.width * block / blocks; };
  ForEach(blocks, [&](Index block) { job(Rect::Between(left(block), rect.y, left(block + 1), rect.Bottom())); });
}

} // namespace otb::sar
