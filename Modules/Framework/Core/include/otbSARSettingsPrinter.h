// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSettingsPrinter_h
#define otbSARSettingsPrinter_h

#include <itkIndent.h>

#include <optional>
#include <ostream>
#include <vector>

namespace otb::sar
{

/** Writes the lines of a filter's PrintSelf, each a name and a value. */
struct SettingsPrinter
{
  std::ostream& stream;
  itk::Indent indent;

  template <class T>
  void operator()(const char* name, const T& value) const
  {
    stream << indent << name << ": " << value << '\n';
  }

  template <class T>
  void operator()(const char* name, const std::optional<T>& value) const
  {
    if (value)
    {
      (*this)(name, *value);
    }
    else
    {
      (*this)(name, "unset");
    }
  }

  /** The words are in the order of the enumeration. */
  template <class TEnumeration>
  void operator()(const char* name, TEnumeration value, const std::vector<const char*>& words) const
  {
    (*this)(name, words.at(static_cast<std::size_t>(value)));
  }
};

} // namespace otb::sar

#endif
