// SPDX-License-Identifier: Apache-2.0
#ifndef otbSAREventWatch_h
#define otbSAREventWatch_h

#include <itkObject.h>

#include <functional>

namespace otb::sar
{

/** While it lives, calls a function at each event of one kind. */
class EventWatch
{
public:
  EventWatch(itk::Object& subject, const itk::EventObject& event, std::function<void()> react);
  ~EventWatch();
  EventWatch(const EventWatch&) = delete;
  EventWatch& operator=(const EventWatch&) = delete;

private:
  void React()
  {
    m_React();
  }

  itk::Object& m_Subject;
  std::function<void()> m_React;
  unsigned long m_Tag;
};

} // namespace otb::sar

#endif
