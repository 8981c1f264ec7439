// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARProgress_h
#define otbSARProgress_h

#include <itkProcessObject.h>

#include <chrono>
#include <functional>

namespace otb::sar
{

/** A progress bar in OTB's front ends, for work that no ITK filter drives. */
class Progress : public itk::ProcessObject
{
public:
  using Self = Progress;
  using Pointer = itk::SmartPointer<Self>;

  itkNewMacro(Self);
  itkTypeMacro(Progress, ProcessObject);

  /** Calls `reporter` with the share that is done, every few seconds. */
  void ReportNowAndThen(std::function<void(double)> reporter);

  /** Throws Error if the user has asked to stop. */
  void Advance(double share);

  /** Advances with a filter's own progress, until the observer with the returned tag is removed from it. */
  unsigned long Follow(itk::ProcessObject& filter);

  void Finish();

private:
  void OnProgress(itk::Object* filter, const itk::EventObject& event);

  std::function<void(double)> m_Reporter;
  std::chrono::steady_clock::time_point m_LastReport = std::chrono::steady_clock::now();
};

} // namespace otb::sar

#endif
