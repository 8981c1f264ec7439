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
std::optional<T> WholeOf(const std::string& text, T lowest, T highest)
{
  const std::string trimmed = boost::trim_copy(text, std::locale::classic());
  const bool hasPlus = trimmed.size() > 1 && trimmed[0] == '+' && trimmed[1] != '-';
  const char* last = trimmed.data() + trimmed.size();
  T value{};
  const auto [end, error] = std::from_chars(trimmed.data() + (hasPlus ? 1 : 0), last, value);
  return error == std::errc() && end == last && value >= lowest && value <= highest ? std::optional(value)
                                                                                    : std::nullopt;
}

template <class T>
T Parse(const std::string& option, const std::string& text, T lowest, T highest, const char* kind)
{
  const std::optional<T> value = WholeOf(text, lowest, highest);
  if (!value)
  {
    const bool hasComma = text.find(',') != std::string::npos;
    throw Error(option, " cannot be \"", text, "\". Give ", kind, " from ", lowest, " to ", highest,
                hasComma ? ", with no comma: decimals follow a point." : ".");
  }
  return *value;
}

} // namespace

std::optional<double> NumberFrom(const std::string& text)
{
  return WholeOf(text, std::numeric_limits<double>::lowest(), std::numeric_limits<double>::max());
}

double ParseReal(const std::string& option, const std::string& text, double lowest, double highest)
{
  return Parse(option, text, lowest, highest, "a number");
}

Index ParseInteger(const std::string& option, const std::string& text, Index lowest, Index highest)
{
  return Parse(option, text, lowest, highest, "a whole number");
}

} // namespace otb::sar
