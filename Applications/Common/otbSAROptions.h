// SPDX-License-Identifier: Apache-2.0
#ifndef otbSAROptions_h
#define otbSAROptions_h

#include "otbSARFindings.h"
#include "otbSARGeoreferencing.h"
#include "otbSARHelp.h"

#include <otbWrapperApplication.h>

#include <map>
#include <optional>
#include <set>

namespace otb::sar
{

/** Declares an application's help and options, and reads their values strictly. The getters throw Error. */
class Options
{
public:
  explicit Options(Wrapper::Application& application) : m_Application(application)
  {
  }

  void Describe(const Help& help);

  /** Each pair is an option and its value. */
  void SetExample(const std::vector<std::pair<std::string, std::string>>& options);

  /** The options that follow have `name` before their labels. OTB's own groups would put it into their keys too. */
  void StartGroup(const std::string& name);

  /** Adds an optional parameter of a class of our own. */
  void Add(Wrapper::Parameter* parameter, const std::string& key, const std::string& name,
           const std::string& description);
  Wrapper::Parameter& AddRequired(Wrapper::ParameterType type, const std::string& key, const std::string& name,
                                  const std::string& description);
  Wrapper::Parameter& AddOptional(Wrapper::ParameterType type, const std::string& key, const std::string& name,
                                  const std::string& description);
  Wrapper::Parameter& AddImageInput(const std::string& key, const std::string& name, const std::string& description);
  void AddFlag(const std::string& key, const std::string& name, const std::string& description);

  /** Numbers are text parameters, since OTB and QGIS change or drop values of the numeric ones. A program may set
   * them as numbers too. */
  void AddNumber(const std::string& key, const std::string& name, const std::string& byDefault,
                 const std::string& description);

  /** Each choice is a key and a name. The first is the default. */
  void AddChoices(const std::string& key, const std::string& name, const std::string& description,
                  const std::vector<std::pair<std::string, std::string>>& choices);

  /** A number with a plain default takes auto too, and counts as auto unless it is set. */
  void AllowAuto(const std::string& key);

  /** Adds -ram. */
  void AddMemoryLimit();

  /** Whether AddNumber has declared this key. */
  bool HasNumber(const std::string& key) const;

  /** Whether an optional parameter exists, is switched on and has a value. */
  bool IsGiven(const std::string& key) const;

  /** Whether a parameter was set, even to its default. */
  bool IsSetByUser(const std::string& key) const;

  /** Whether a number has another value than its default. */
  bool IsChanged(const std::string& key) const;

  /** Whether a number is left to the application. */
  bool IsAuto(const std::string& key) const;
  /** For an option that takes auto only in some applications: where that is its default, and after AllowAuto. */
  bool IsLeftOpen(const std::string& key) const;

  double GetReal(const std::string& key, double lowest, double highest) const;
  int GetInteger(const std::string& key, int lowest, int highest) const;

  /** Numbers with spaces or semicolons between them. Whole ones may have commas too. */
  std::vector<double> GetReals(const std::string& key, double lowest, double highest) const;
  std::vector<int> GetIntegers(const std::string& key, int lowest, int highest) const;

  /** A first column, a first row, a width and a height within an image. All of it by default. */
  Rect GetRegion(const std::string& key, const Rect& image) const;

  /** Nothing for none or auto, whichever is the default. */
  std::optional<double> GetOptionalReal(const std::string& key, double lowest, double highest) const;

  /** One number for both axes, or two as in 2.3x13.9. Nothing for auto. */
  std::optional<Point> GetOptionalPair(const std::string& key, double lowest, double highest) const;

  /** The text of a number that has a form of its own, such as HH:HV. The number then counts as read. */
  std::string GetText(const std::string& key) const;

  /** A file's name, or the key of a choice. */
  std::string GetString(const std::string& key) const;

  bool GetFlag(const std::string& key) const;

  /** In megabytes. */
  int GetMemoryLimit() const;

  /** The choices must have been added in the order of the enumeration. */
  template <class TEnumeration>
  TEnumeration GetChoice(const std::string& key) const
  {
    return static_cast<TEnumeration>(Find(key).ToInt());
  }

  template <class TParameter>
  TParameter& GetParameter(const std::string& key) const
  {
    return dynamic_cast<TParameter&>(Find(key));
  }

  /** In the order in which they were declared. */
  std::vector<Wrapper::Parameter*> All() const;

  /** Throws Error if there is none. OTB's own look-up compiles a regular expression in static memory, which runs on two
   * threads would share. */
  Wrapper::Parameter& Find(const std::string& key) const;

  /** Warns of the numbers that were set and that the run has not read. Throws Error if one is not even a number. */
  Findings CheckUnreadNumbers() const;
  void ForgetReadNumbers();

  std::string ApplicationName() const;

  /** A shell command with the options that the user has set. */
  std::string CommandLine() const;

private:
  /** Null if there is none. */
  Wrapper::Parameter* TryFind(const std::string& key) const;
  /** Throws Error if the key is taken. */
  std::string LabelOf(const std::string& key, const std::string& name) const;

  Wrapper::Application& m_Application;
  /** The default of each number. */
  std::map<std::string, std::string> m_Defaults;
  std::set<std::string> m_AllowAuto;
  mutable std::set<std::string> m_Read;
  std::string m_Group;
};

} // namespace otb::sar

#endif
