// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplicationParts.h"

#include "otbSARError.h"
#include "otbSARRunScope.h"

#include <otbWrapperInputImageListParameter.h>

namespace otb::sar
{
namespace
{

/** OTB keeps the name of an earlier file beside an image in memory, the cast of an earlier image, and the reader of a
 * file that may have been replaced. This leaves the name or the image, whichever was given last. */
void ForgetEarlierInput(Wrapper::InputImageParameter& parameter)
{
  const Wrapper::ImageBaseType::Pointer image = parameter.GetImage();
  if (!image)
  {
    return;
  }
  const std::string name = parameter.GetFileName();
  const itk::ProcessObject::Pointer source = image->GetSource().GetPointer();
  const int owners = source ? source->GetReferenceCount() : 0;
  parameter.ClearValue();
  const bool wasOwnReader = source && source->GetReferenceCount() < owners;
  if (wasOwnReader)
  {
    const bool isActive = parameter.GetActive();
    parameter.SetFromFileName(name);
    parameter.SetActive(isActive);
  }
  else
  {
    parameter.SetImage(image);
  }
}

} // namespace

ApplicationParts::ApplicationParts(Wrapper::Application& application, RunLog::ProgressShower showProgress)
  : options(application),
    log(application, std::move(showProgress)),
    inputs(options, log),
    outputs(application, options),
    m_Application(application)
{
}

void ApplicationParts::FailWithOneMessage(const std::function<void()>& step)
{
  std::string message;
  try
  {
    try
    {
      step();
      return;
    }
    catch (const Error&)
    {
      throw; // That of a filter is an itk::ExceptionObject too.
    }
    catch (const itk::ExceptionObject& exception)
    {
      ThrowReadError("an input", exception);
    }
  }
  catch (const Error& error)
  {
    message = error.ForApplication();
  }
  catch (const std::bad_alloc&)
  {
    message = "There is not enough memory. Lower -ram.";
  }
  m_Application.GetLogger()->Fatal(message + "\n");
  throw ApplicationException(std::string("SARDetection"), 0, "otb::ApplicationException " + message,
                             std::string(m_Application.GetName()));
}

void ApplicationParts::RefreshInputs()
{
  for (Wrapper::Parameter* parameter : options.All())
  {
    if (auto* input = dynamic_cast<Wrapper::InputImageParameter*>(parameter))
    {
      ForgetEarlierInput(*input);
      // OTB switches an optional input on for a file, and not for an image.
      if (const void* image = input->GetImage();
          std::exchange(m_ImagesInMemory[input->GetKey()], image) != image && image != nullptr)
      {
        input->SetActive(true);
      }
    }
    auto* list = dynamic_cast<Wrapper::InputImageListParameter*>(parameter);
    for (std::size_t index = 0; list != nullptr && index < list->Size(); ++index)
    {
      ForgetEarlierInput(*list->GetNthElement(index));
    }
  }
}

void ApplicationParts::UpdateParameters()
{
  outputs.Restore();
}

void ApplicationParts::Execute(const std::function<void()>& run)
{
  RefreshInputs();
  outputs.BeginRun();
  log.Clear();
  options.ForgetReadNumbers();
  const RunScope scope;
  FailWithOneMessage(
      [&]
      {
        run();
        log.Add(options.CheckUnreadNumbers());
      });
  outputs.EndRun();
}

void ApplicationParts::AfterExecuteAndWriteOutputs()
{
  FailWithOneMessage([this] { outputs.RequireAny(); });
  outputs.Restore();
}

} // namespace otb::sar
