// SPDX-License-Identifier: Apache-2.0
#include "otbSAROptionsApplication.h"

#include "otbSARError.h"
#include "otbSARNumberParsing.h"

#include <boost/algorithm/string.hpp>
#include <cpl_string.h>
#include <otbConfigurationManager.h>
#include <otbWrapperNumericalParameter.h>

namespace otb::sar
{
namespace
{

/** OTB's own would read what is no number as 1 MB. */
class StrictRAMParameter : public Wrapper::RAMParameter
{
public:
  using Self = StrictRAMParameter;
  using Pointer = itk::SmartPointer<Self>;

  itkNewMacro(Self);

  void FromString(const std::string& text) override
  {
    FromInt(static_cast<int>(ParseInteger("-ram", text, 1, std::numeric_limits<int>::max())));
  }
};

/** At least one, which may be empty. */
std::vector<std::string> WordsOf(const std::string& text, const char* separators)
{
  const CPLStringList words(CSLTokenizeString2(text.c_str(), separators, 0));
  return words.empty() ? std::vector<std::string>{""}
                       : std::vector<std::string>(words.List(), words.List() + words.size());
}

} // namespace

void OptionsApplication::Describe(const Help& help)
{
  m_Group.clear();
  SetName(help.name);
  SetDescription(help.summary);
  SetDocLongDescription(help.description);
  SetDocLimitations(help.limitations);
  SetDocSeeAlso(help.references);
  SetDocAuthors("The SARDetection project");
  AddDocTag("SAR Detection");
  AddDocTag(Wrapper::Tags::SAR);
}

void OptionsApplication::SetExample(const std::vector<std::pair<std::string, std::string>>& options)
{
  for (const auto& [key, value] : options)
  {
    SetDocExampleParameterValue(key, value);
  }
}

void OptionsApplication::AddOption(Wrapper::ParameterType type, const std::string& key, const std::string& name,
                                   const std::string& description)
{
  AddParameter(type, key, InGroup(name));
  SetParameterDescription(key, description);
  MandatoryOff(key);
}

void OptionsApplication::AddNumber(const std::string& key, const std::string& name, const std::string& byDefault,
                                   const std::string& description)
{
  AddOption(Wrapper::ParameterType_String, key, name, Text(description, " Default: ", byDefault, "."));
  SetParameterString(key, byDefault, false);
  m_Defaults[key] = byDefault;
}

void OptionsApplication::StartGroup(const std::string& name)
{
  m_Group = name;
}

std::string OptionsApplication::InGroup(const std::string& label) const
{
  return m_Group.empty() ? label : m_Group + ": " + label;
}

void OptionsApplication::AddChoices(const std::string& key, const std::string& name, const std::string& description,
                                    const std::vector<std::pair<std::string, std::string>>& choices)
{
  AddParameter(Wrapper::ParameterType_Choice, key, InGroup(name));
  SetParameterDescription(key, description);
  for (const auto& [choice, choiceName] : choices)
  {
    AddChoice(Text(key, ".", choice), choiceName);
  }
}

void OptionsApplication::AddMemoryLimit()
{
  const StrictRAMParameter::Pointer parameter = StrictRAMParameter::New();
  parameter->SetKey("ram");
  parameter->SetName("Memory: Available RAM (MB)");
  parameter->SetDescription("Memory for the tiles of the image, in MB. It does not change the result.");
  GetParameterList()->AddParameter(parameter.GetPointer());
  SetDefaultParameterInt("ram", static_cast<int>(ConfigurationManager::GetMaxRAMHint()));
  MandatoryOff("ram");
}

double OptionsApplication::GetReal(const std::string& key, double lowest, double highest) const
{
  return ParseReal("-" + key, GetText(key), lowest, highest);
}

int OptionsApplication::GetInteger(const std::string& key, int lowest, int highest) const
{
  return static_cast<int>(ParseInteger("-" + key, GetText(key), lowest, highest));
}

std::vector<double> OptionsApplication::GetReals(const std::string& key, double lowest, double highest) const
{
  std::vector<double> values;
  for (const std::string& word : WordsOf(GetText(key), " ;"))
  {
    values.push_back(ParseReal("-" + key, word, lowest, highest));
  }
  return values;
}

std::vector<int> OptionsApplication::GetIntegers(const std::string& key, int lowest, int highest) const
{
  std::vector<int> values;
  for (const std::string& word : WordsOf(GetText(key), " ;,"))
  {
    values.push_back(static_cast<int>(ParseInteger("-" + key, word, lowest, highest)));
  }
  return values;
}

std::optional<double> OptionsApplication::GetOptionalReal(const std::string& key, double lowest, double highest) const
{
  if (EQUAL(GetParameterString(key).c_str(), m_Defaults.at(key).c_str()))
  {
    return std::nullopt;
  }
  return GetReal(key, lowest, highest);
}

bool OptionsApplication::IsChanged(const std::string& key) const
{
  return GetParameterString(key) != m_Defaults.at(key);
}

bool OptionsApplication::IsGiven(const std::string& key) const
{
  return IsParameterEnabled(key) && HasValue(key);
}

bool OptionsApplication::IsAuto(const std::string& key) const
{
  return EQUAL(GetParameterString(key).c_str(), "auto");
}

std::string OptionsApplication::CommandLine()
{
  std::string command = Text("otbcli_", GetName());
  for (const std::string& key : GetParametersKeys())
  {
    if (!HasUserValue(key) || !IsGiven(key) || GetParameterRole(key) == Wrapper::Role_Output)
    {
      continue;
    }
    const Wrapper::ParameterType type = GetParameterType(key);
    std::vector<std::string> words = type == Wrapper::ParameterType_InputImageList
                                         ? GetParameterStringList(key)
                                         : std::vector{GetParameterAsString(key)};
    if (type == Wrapper::ParameterType_OutputImage)
    {
      words.push_back(Wrapper::OutputImageParameter::ConvertPixelTypeToString(GetParameterOutputImagePixelType(key)));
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

std::string OptionsApplication::GetText(const std::string& key) const
{
  m_Read.insert(key);
  return GetParameterString(key);
}

void OptionsApplication::ForgetReadNumbers()
{
  m_Read.clear();
}

Findings OptionsApplication::CheckUnreadNumbers()
{
  Findings findings;
  for (const auto& [key, byDefault] : m_Defaults)
  {
    if (m_Read.count(key) > 0 || EQUAL(GetParameterString(key).c_str(), byDefault.c_str()))
    {
      continue;
    }
    if (const std::string text = GetText(key); CPLGetValueType(text.c_str()) == CPL_VALUE_STRING)
    {
      throw Error("-", key, " cannot be \"", text, "\", and this run has no use for it. Leave it out.");
    }
    findings.warnings.push_back(Text("-", key, " has no effect with the other options of this run."));
  }
  return findings;
}

} // namespace otb::sar
