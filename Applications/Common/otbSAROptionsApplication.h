// SPDX-License-Identifier: Apache-2.0
#ifndef otbSAROptionsApplication_h
#define otbSAROptionsApplication_h

#include "otbSARFindings.h"

#include <otbWrapperApplication.h>

#include <map>
#include <optional>
#include <set>

namespace otb::sar
{

/** Declares an application's help and options, and reads their numbers strictly. */
class OptionsApplication : public Wrapper::Application
{
protected:
  struct Help
  {
    std::string name;
    std::string summary;
    std::string description;
    std::string limitations;
    std::string references;
  };
  void Describe(const Help& help);
  /** Each is an option and its value. */
  void SetExample(const std::vector<std::pair<std::string, std::string>>& options);

  /** Numbers are text parameters, since OTB and QGIS change or drop values of the numeric ones. */
  void AddNumber(const std::string& key, const std::string& name, const std::string& byDefault,
                 const std::string& description);
  double GetReal(const std::string& key, double lowest, double highest) const;
  int GetInteger(const std::string& key, int lowest, int highest) const;

  /** Numbers with spaces or semicolons between them. Whole ones may have commas too. */
  std::vector<double> GetReals(const std::string& key, double lowest, double highest) const;
  std::vector<int> GetIntegers(const std::string& key, int lowest, int highest) const;
  /** Nothing for none or auto, whichever is the default. */
  std::optional<double> GetOptionalReal(const std::string& key, double lowest, double highest) const;
  /** The choices must have been added in the order of the enumeration. */
  template <class TEnumeration>
  TEnumeration GetChoice(const std::string& key) const
  {
    return static_cast<TEnumeration>(GetParameterInt(key));
  }
  /** Whether a number has another value than its default. */
  bool IsChanged(const std::string& key) const;

  /** Whether an optional parameter is switched on and has a value. */
  bool IsGiven(const std::string& key) const;

  /** Whether a number is left to the application. */
  bool IsAuto(const std::string& key) const;

  void AddOption(Wrapper::ParameterType type, const std::string& key, const std::string& name,
                 const std::string& description);

  /** The options that follow have this before their labels. OTB's own groups would put it into their keys too. */
  void StartGroup(const std::string& name);
  std::string InGroup(const std::string& label) const;
  /** The first choice is the default. Each is a key and a name. */
  void AddChoices(const std::string& key, const std::string& name, const std::string& description,
                  const std::vector<std::pair<std::string, std::string>>& choices);

  /** Every application has -ram, which Stream reads. */
  void AddMemoryLimit();

  /** The text of a number option that has a form of its own. */
  std::string GetText(const std::string& key) const;

  /** Warns of the numbers that were set and that the run has not read. Throws Error if one is not even a number. */
  Findings CheckUnreadNumbers();
  void ForgetReadNumbers();

  /** A shell command with the options that the user has set. */
  std::string CommandLine();

private:
  std::map<std::string, std::string> m_Defaults;
  mutable std::set<std::string> m_Read;
  std::string m_Group;
};

} // namespace otb::sar

#endif
