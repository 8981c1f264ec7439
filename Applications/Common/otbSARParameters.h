// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARParameters_h
#define otbSARParameters_h

#include <otbWrapperNumericalParameter.h>
#include <otbWrapperStringParameter.h>

#include <functional>

namespace otb::sar
{

/** OTB's own -ram would read what is no number as 1 MB. */
class StrictRAMParameter : public Wrapper::RAMParameter
{
public:
  using Self = StrictRAMParameter;
  using Pointer = itk::SmartPointer<Self>;

  itkNewMacro(Self);

  void FromString(const std::string& text) override;
};

/** A number that is kept as text. */
class NumberParameter : public Wrapper::StringParameter
{
public:
  using Self = NumberParameter;
  using Pointer = itk::SmartPointer<Self>;

  itkNewMacro(Self);

  /** A real becomes the shortest decimal that gives it back, so 1e-7f is 1e-7. */
  void FromInt(int value) override;
  void FromFloat(float value) override;
  void FromDouble(double value) override;

  /** They throw itk::ExceptionObject for a word, such as auto. */
  int ToInt() const override;
  float ToFloat() const override;
  double ToDouble() const override;
};

/** Whether OTB's Application::WriteOutput is among the nearest callers. */
bool IsCalledByWriteOutput();

/** An output that tells when OTB is about to write the files. Application::WriteOutput is not virtual and has no hook,
 * but it asks every parameter for its type before it writes any. */
template <class TParameter>
class WatchedOutput : public TParameter
{
public:
  using Self = WatchedOutput;
  using Pointer = itk::SmartPointer<Self>;

  itkFactorylessNewMacro(Self);

  Wrapper::ParameterType GetType() const override
  {
    if (isWatched() && this->GetActive() && this->HasValue() && IsCalledByWriteOutput())
    {
      beforeWriting();
    }
    return TParameter::GetType();
  }

  void SetActive(bool isActive) override
  {
    if (!isActive)
    {
      onDisabling();
    }
    TParameter::SetActive(isActive);
  }

  std::function<void()> onDisabling;
  std::function<void()> beforeWriting;
  std::function<bool()> isWatched;
};

} // namespace otb::sar

#endif
