// SPDX-License-Identifier: Apache-2.0
// The part of Options that reads what the user gave.
#include "otbSAROptions.h"

#include "otbSARError.h"
#include "otbSARNumberParsing.h"
#include "otbSARParameters.h"

#include <boost/algorithm/string.hpp>
#include <cpl_string.h>
#include <otbConfigurationManager.h>

namespace otb::sar
{
namespace
{

/** Gives at least one word, which may be empty. */
std::vector<std::string> WordsOf(const std::string& text, const char* separators)
{
  const CPLStringList words(CSLTokenizeString2(text.c_str(), separators, 0));
  return words.empty() ? std::vector<std::string>{""}
                       : std::vector<std::string>(words.List(), words.List() + words.size());
}

} // namespace

bool Options::HasNumber(const std::string& key) const
{
  return m_Defaults.count(key) > 0;
}

std::string Options::GetString(const std::string& key) const
{
  return Find(key).ToString();
}

bool Options::GetFlag(const std::string& key) const
{
  return Find(key).ToInt() != 0;
}

int Options::GetMemoryLimit() const
{
  return Find("ram").ToInt();
}

std::string Options::ApplicationName() const
{
  return m_Application.GetName();
}

double Options::GetReal(const std::string& key, double lowest, double highest) const
{
  return ParseReal("-" + key, GetText(key), lowest, highest);
}

int Options::GetInteger(const std::string& key, int lowest, int highest) const
{
  return static_cast<int>(ParseInteger("-" + key, GetText(key), lowest, highest));
}

std::vector<double> Options::GetReals(const std::string& key, double lowest, double highest) const
{
  std::vector<double> values;
  for (const std::string& word : WordsOf(GetText(key), " ;"))
  {
    values.push_back(ParseReal("-" + key, word, lowest, highest));
  }
  return values;
}

std::vector<int> Options::GetIntegers(const std::string& key, int lowest, int highest) const
{
  std::vector<int> values;
  for (const std::string& word : WordsOf(GetText(key), " ;,"))
  {
    values.push_back(static_cast<int>(ParseInteger("-" + key, word, lowest, highest)));
  }
  return values;
}

std::optional<double> Options::GetOptionalReal(const std::string& key, double lowest, double highest) const
{
  if (EQUAL(GetString(key).c_str(), m_Defaults.at(key).c_str()))
  {
    return std::nullopt;
  }
  return GetReal(key, lowest, highest);
}

std::optional<Point> Options::GetOptionalPair(const std::string& key, double lowest, double highest) const
{
  if (IsAuto(key))
  {
    return std::nullopt;
  }
  const std::string text = GetText(key);
  const auto parse = [&](const std::string& part) { return ParseReal("-" + key, part, lowest, highest); };
  const std::size_t cross = text.find('x');
  return Point{parse(text.substr(0, cross)), parse(cross == std::string::npos ? text : text.substr(cross + 1))};
}

bool Options::IsChanged(const std::string& key) const
{
  return GetString(key) != m_Defaults.at(key);
}

Rect Options::GetRegion(const std::string& key, const Rect& image) const
{
  if (!IsChanged(key))
  {
    return image;
  }
  const std::vector<int> numbers = GetIntegers(key, 0, std::numeric_limits<int>::max());
  const Rect region = numbers.size() == 4 ? Rect{numbers[0], numbers[1], numbers[2], numbers[3]} : Rect{};
  if (region.Area() == 0 || !(region.Within(image) == region))
  {
    throw Error("-", key,
                " is no part of the image. Give a first column, a first row, a width and a height within its ",
                image.width, " x ", image.height, " pixels.");
  }
  return region;
}

bool Options::IsGiven(const std::string& key) const
{
  const Wrapper::Parameter* parameter = TryFind(key);
  return parameter != nullptr && parameter->GetActive() && parameter->HasValue();
}

bool Options::IsSetByUser(const std::string& key) const
{
  return Find(key).HasUserValue();
}

bool Options::IsAuto(const std::string& key) const
{
  return EQUAL(GetString(key).c_str(), "auto");
}

void Options::AllowAuto(const std::string& key)
{
  m_AllowAuto.insert(key);
}

bool Options::IsLeftOpen(const std::string& key) const
{
  if (m_AllowAuto.count(key) > 0)
  {
    return EQUAL(GetText(key).c_str(), "auto") || !IsSetByUser(key);
  }
  return IsAuto(key) && m_Defaults.at(key) == "auto";
}

std::string Options::CommandLine() const
{
  std::string command = Text("otbcli_", ApplicationName());
  for (Wrapper::Parameter* parameter : All())
  {
    const std::string key = parameter->GetKey();
    if (!parameter->HasUserValue() || !IsGiven(key) || parameter->GetRole() == Wrapper::Role_Output)
    {
      continue;
    }
    std::vector<std::string> words = parameter->GetType() == Wrapper::ParameterType_InputImageList
                                         ? parameter->ToStringList()
                                         : std::vector{parameter->ToString()};
    if (auto* raster = dynamic_cast<Wrapper::OutputImageParameter*>(parameter))
    {
      words.push_back(Wrapper::OutputImageParameter::ConvertPixelTypeToString(raster->GetPixelType()));
    }
    command += " -" + key;
    for (const std::string& word : words)
    {
      const bool isPlain =
          !word.empty() && boost::all(word, boost::is_alnum(std::locale::classic()) || boost::is_any_of("+,-./:=_"));
      command += " " + (isPlain ? word : "'" + boost::replace_all_copy(word, "'", "'\\''") + "'");
    }
  }
  return command;
}

std::string Options::GetText(const std::string& key) const
{
  m_Read.insert(key);
  return GetString(key);
}

void Options::ForgetReadNumbers()
{
  m_Read.clear();
}

Findings Options::CheckUnreadNumbers() const
{
  Findings findings;
  for (const auto& [key, byDefault] : m_Defaults)
  {
    if (m_Read.count(key) > 0 || EQUAL(GetString(key).c_str(), byDefault.c_str()))
    {
      continue;
    }
    if (const std::string text = GetText(key);
        CPLGetValueType(text.c_str()) == CPL_VALUE_STRING || !std::isfinite(CPLAtof(text.c_str())))
    {
      throw Error("-", key, " cannot be \"", text, "\", and this run has no use for it. Leave it out.");
    }
    findings.warnings.push_back(Text("-", key, " has no effect with the other options of this run."));
  }
  return findings;
}

} // namespace otb::sar
