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

} // namespace otb::sar
