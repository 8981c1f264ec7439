// SPDX-License-Identifier: Apache-2.0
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

void Options::Describe(const Help& help)
{
  m_Group.clear();
  m_Application.SetName(help.name);
  m_Application.SetDescription(help.summary);
  m_Application.SetDocLongDescription(help.description);
  m_Application.SetDocLimitations(help.limitations);
  m_Application.SetDocSeeAlso(help.references);
  m_Application.SetDocAuthors("The SARDetection project");
  m_Application.AddDocTag("SAR Detection");
  m_Application.AddDocTag(Wrapper::Tags::SAR);
}

void Options::SetExample(const std::vector<std::pair<std::string, std::string>>& options)
{
  for (const auto& [key, value] : options)
  {
    m_Application.SetDocExampleParameterValue(key, value);
  }
}

void Options::Add(Wrapper::Parameter* parameter, const std::string& key, const std::string& name,
                  const std::string& description)
{
  parameter->SetKey(key);
  parameter->SetName(LabelOf(key, name));
  parameter->SetDescription(description);
  m_Application.GetParameterList()->AddParameter(parameter);
  parameter->SetMandatory(false);
}

std::vector<Wrapper::Parameter*> Options::All() const
{
  Wrapper::ParameterGroup& group = *m_Application.GetParameterList();
  std::vector<Wrapper::Parameter*> all;
  for (unsigned index = 0; index < group.GetNumberOfParameters(); ++index)
  {
    all.push_back(group.GetParameterByIndex(index));
  }
  return all;
}

Wrapper::Parameter* Options::TryFind(const std::string& key) const
{
  for (Wrapper::Parameter* parameter : All())
  {
    if (key == parameter->GetKey())
    {
      return parameter;
    }
  }
  return nullptr;
}

Wrapper::Parameter& Options::Find(const std::string& key) const
{
  Wrapper::Parameter* parameter = TryFind(key);
  if (parameter == nullptr)
  {
    throw Error(ApplicationName(), " reads the option -", key, ", which it has not declared. Mend its source.");
  }
  return *parameter;
}

std::string Options::LabelOf(const std::string& key, const std::string& name) const
{
  if (TryFind(key) != nullptr)
  {
    throw Error(ApplicationName(), " declares the option -", key, " twice. Give its own option another key.");
  }
  return m_Group.empty() ? name : m_Group + ": " + name;
}

Wrapper::Parameter& Options::AddRequired(Wrapper::ParameterType type, const std::string& key, const std::string& name,
                                         const std::string& description)
{
  m_Application.GetParameterList()->AddParameter(type, key, LabelOf(key, name));
  auto& parameter = GetParameter<Wrapper::Parameter>(key);
  parameter.SetDescription(description);
  return parameter;
}

Wrapper::Parameter& Options::AddOptional(Wrapper::ParameterType type, const std::string& key, const std::string& name,
                                         const std::string& description)
{
  Wrapper::Parameter& parameter = AddRequired(type, key, name, description);
  parameter.SetMandatory(false);
  return parameter;
}

Wrapper::Parameter& Options::AddImageInput(const std::string& key, const std::string& name,
                                           const std::string& description)
{
  return AddRequired(Wrapper::ParameterType_InputImage, key, name, description);
}

void Options::AddFlag(const std::string& key, const std::string& name, const std::string& description)
{
  AddOptional(Wrapper::ParameterType_Bool, key, name, description);
}

void Options::AddNumber(const std::string& key, const std::string& name, const std::string& byDefault,
                        const std::string& description)
{
  Add(NumberParameter::New(), key, name, Text(description, " Default: ", byDefault, "."));
  m_Application.SetParameterString(key, byDefault, false);
  m_Defaults[key] = byDefault;
}

void Options::StartGroup(const std::string& name)
{
  m_Group = name;
}

void Options::AddChoices(const std::string& key, const std::string& name, const std::string& description,
                         const std::vector<std::pair<std::string, std::string>>& choices)
{
  AddRequired(Wrapper::ParameterType_Choice, key, name, description);
  for (const auto& [choice, choiceName] : choices)
  {
    m_Application.GetParameterList()->AddChoice(Text(key, ".", choice), choiceName);
  }
}

void Options::AddMemoryLimit()
{
  const std::string group = std::exchange(m_Group, "Memory");
  Add(StrictRAMParameter::New(), "ram", "Available RAM (MB)",
      "Memory for the tiles of the image, in MB. It does not change the result.");
  m_Group = group;
  m_Application.SetDefaultParameterInt("ram", static_cast<int>(ConfigurationManager::GetMaxRAMHint()));
}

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
