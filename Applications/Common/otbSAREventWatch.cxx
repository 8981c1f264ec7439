// SPDX-License-Identifier: Apache-2.0
#include "otbSAREventWatch.h"

#include <itkCommand.h>

namespace otb::sar
{

EventWatch::EventWatch(itk::Object& subject, const itk::EventObject& event, std::function<void()> react)
  : m_Subject(subject), m_React(std::move(react))
{
  const auto command = itk::SimpleMemberCommand<EventWatch>::New();
  command->SetCallbackFunction(this, &EventWatch::React);
  m_Tag = subject.AddObserver(event, command);
}

EventWatch::~EventWatch()
{
  m_Subject.RemoveObserver(m_Tag);
}

} // namespace otb::sar
