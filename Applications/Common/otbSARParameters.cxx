// SPDX-License-Identifier: Apache-2.0
#include "otbSARParameters.h"

#include "otbSARNumberParsing.h"

#include <dlfcn.h>
#include <execinfo.h>

#include <array>
#include <charconv>
#include <cmath>

namespace otb::sar
{
namespace
{

template <class TReal>
std::string ShortestText(TReal value)
{
  std::array<char, 64> text{};
  // A whole number has no exponent, so that an option for integers takes it.
  const bool isWhole = std::abs(value) < 1e15 && value == std::round(value);
  return {text.data(), std::to_chars(text.begin(), text.end(), value,
                                     isWhole ? std::chars_format::fixed : std::chars_format::general)
                           .ptr};
}

} // namespace

void StrictRAMParameter::FromString(const std::string& text)
{
  FromInt(static_cast<int>(ParseInteger("-ram", text, 1, std::numeric_limits<int>::max())));
}

void NumberParameter::FromInt(int value)
{
  SetValue(std::to_string(value));
}

void NumberParameter::FromFloat(float value)
{
  SetValue(ShortestText(value));
}

void NumberParameter::FromDouble(double value)
{
  SetValue(ShortestText(value));
}

int NumberParameter::ToInt() const
{
  const double value = ToDouble();
  if (value != std::round(value) || std::abs(value) > std::numeric_limits<int>::max())
  {
    itkGenericExceptionMacro(<< GetKey() << " is " << GetValue() << ", which is no integer. Ask for it as a real.");
  }
  return static_cast<int>(value);
}

float NumberParameter::ToFloat() const
{
  return static_cast<float>(ToDouble());
}

double NumberParameter::ToDouble() const
{
  const std::optional<double> value = NumberFrom(GetValue());
  if (!value)
  {
    itkGenericExceptionMacro(<< GetKey() << " is " << GetValue() << ", which is not one number. Ask for it as text.");
  }
  return *value;
}

bool IsCalledByWriteOutput()
{
  std::array<void*, 6> callers{};
  return std::any_of(callers.begin(), callers.begin() + backtrace(callers.data(), callers.size()),
                     [](const void* address)
                     {
                       Dl_info place{};
                       return dladdr(address, &place) != 0 && place.dli_sname != nullptr &&
                              std::strstr(place.dli_sname, "7Wrapper11Application11WriteOutput") != nullptr;
                     });
}

} // namespace otb::sar
