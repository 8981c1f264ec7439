// SPDX-License-Identifier: Apache-2.0
#include "otbSARThreads.h"

#include <itkConfigure.h>
#if ITK_VERSION_MAJOR < 5
#include <itkMultiThreader.h>
#else
#include <itkPlatformMultiThreader.h>
#endif

#include <atomic>
#include <exception>
#include <mutex>

namespace otb::sar
{
namespace
{

#if ITK_VERSION_MAJOR < 5
ITK_THREAD_RETURN_TYPE StartWork(void* thread)
{
  (*static_cast<std::function<void()>*>(static_cast<itk::MultiThreader::ThreadInfoStruct*>(thread)->UserData))();
  return ITK_THREAD_RETURN_VALUE;
}

void RunOnThreads(Index threads, std::function<void()> work)
{
  const auto threader = itk::MultiThreader::New();
  threader->SetNumberOfThreads(static_cast<itk::ThreadIdType>(threads));
  threader->SetSingleMethod(StartWork, &work);
  threader->SingleMethodExecute();
}
#else
void RunOnThreads(Index threads, const std::function<void()>& work)
{
  // A job may start jobs of its own, for which a pool could have no thread left.
  const auto threader = itk::PlatformMultiThreader::New();
  threader->SetNumberOfWorkUnits(static_cast<itk::ThreadIdType>(threads));
  threader->ParallelizeArray(
      0, threads, [&](itk::SizeValueType /*thread*/) { work(); }, nullptr);
}
#endif

} // namespace

void Threads::StopIfAborted() const
{
  if (m_IsAborted != nullptr && *m_IsAborted)
  {
    throw itk::ProcessAborted("SARDetection", 0);
  }
}

void Threads::ForEach(Index count, const std::function<void(Index)>& job) const
{
  if (std::min(count, m_Count) <= 1)
  {
    for (Index index = 0; index < count; ++index)
    {
      StopIfAborted();
      job(index);
    }
    return;
  }
  std::atomic<Index> next{0};
  std::once_flag failed;
  std::exception_ptr failure;
  const auto takeJobs = [&]
  {
    try
    {
      for (Index index = next++; index < count; index = next++)
      {
        StopIfAborted();
        job(index);
      }
    }
    catch (...)
    {
      std::call_once(failed, [&] { failure = std::current_exception(); });
      next = count;
    }
  };
  RunOnThreads(std::min(count, m_Count), takeJobs);
  if (failure)
  {
    std::rethrow_exception(failure);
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
  // Whole vectors leave the kernels no single lanes to finish.
  const Index unit = rect.width >= 256 * blocks ? 64 : 1;
  const auto left = [&](Index block)
  { return block < blocks ? rect.x + rect.width * block / blocks / unit * unit : rect.Right(); };
  ForEach(blocks, [&](Index block) { job(Rect::Between(left(block), rect.y, left(block + 1), rect.Bottom())); });
}

} // namespace otb::sar
