// SPDX-License-Identifier: Apache-2.0
#include "otbSARNumberParsing.h"

#include "otbSARError.h"

#include <boost/algorithm/string/trim.hpp>

#include <charconv>

namespace otb::sar
{
namespace
{

template <class T>
T Parse(const std::string& option, const std::string& text, T lowest, T highest, const char* kind)
{
  const std::string trimmed = boost::trim_copy(text);
  const bool hasPlus = trimmed.size() > 1 && trimmed[0] == '+' && trimmed[1] != '-';
  const char* last = trimmed.data() + trimmed.size();
  T value{};
  const auto [end, error] = std::from_chars(trimmed.data() + (hasPlus ? 1 : 0), last, value);
  if (error != std::errc() || end != last || !(value >= lowest && value <= highest))
  {
    const bool hasComma = text.find(',') != std::string::npos;
    throw Error(option, " cannot be \"", text, "\". Give ", kind, " from ", lowest, " to ", highest,
                hasComma ? ", with no comma: decimals follow a point." : ".");
  }
  return value;
}

} // namespace

double ParseReal(const std::string& option, const std::string& text, double lowest, double highest)
{
  return Parse(option, text, lowest, highest, "a number");
}

Index ParseInteger(const std::string& option, const std::string& text, Index lowest, Index highest)
{
  return Parse(option, text, lowest, highest, "a whole number");
}

} // namespace otb::sar
