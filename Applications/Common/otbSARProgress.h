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

  /** Does `work`, and meanwhile advances from one share to another with the progress of a filter, if there is one. */
  void During(itk::ProcessObject* filter, double from, double to, const std::function<void()>& work);

  void Finish();

private:
  std::function<void(double)> m_Reporter;
  std::chrono::steady_clock::time_point m_LastReport = std::chrono::steady_clock::now();
};

} // namespace otb::sar

#endif
