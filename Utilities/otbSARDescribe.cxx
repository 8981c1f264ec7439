// SPDX-License-Identifier: Apache-2.0
// Usage: sardetection-describe PLUGIN_FOLDER OUTPUT_FOLDER APPLICATION...
// Writes each application's QGIS descriptor and its reference page, from its own help. OTB's descriptors lack the
// defaults of text options, and switch every output on.
#include <boost/algorithm/string.hpp>
#include <otbWrapperApplicationRegistry.h>

#include <fstream>
#include <iostream>
#include <map>
#include <regex>

namespace otb::sar
{
namespace
{

using namespace Wrapper;

std::string DefaultOf(Application& application, const std::string& key)
{
  const ParameterType type = application.GetParameterType(key);
  return type == ParameterType_String || type == ParameterType_Choice ? application.GetParameterString(key) : "";
}

/** What stands before its label, or nothing. */
std::string GroupOf(Application& application, const std::string& key)
{
  const std::string label = application.GetParameterName(key);
  return label.substr(0, label.find(": ") == std::string::npos ? 0 : label.find(": "));
}

/** QGIS shows no help, so the range goes into the label. */
std::string LabelOf(Application& application, const std::string& key)
{
  const std::string description = application.GetParameterDescription(key);
  std::smatch range;
  const bool hasRange = application.GetParameterType(key) == ParameterType_String &&
                        std::regex_search(description, range, std::regex(R"([Ff]rom (-?\d[\d.e-]* to -?[\d.e-]*\d))"));
  return application.GetParameterName(key) + (hasRange ? " (" + range.str(1) + ")" : "");
}

std::string FilterOf(const std::string& key)
{
  const std::map<std::string, std::string> filters{{"outreport", "HTML files (*.html)"},
                                                   {"outplot", "SVG files (*.svg)"},
                                                   {"outtracks", "GeoPackage files (*.gpkg)"},
                                                   {"outcphd", "CPHD files (*.cphd)"}};
  return filters.count(key) > 0 ? filters.at(key) : "CSV files (*.csv)";
}

/** The one output that is on at first. Empty for an application that answers in numbers. */
std::string MainOutputOf(Application& application)
{
  const std::vector<std::string> keys = application.GetParametersKeys();
  const auto has = [&](const char* key) { return std::count(keys.begin(), keys.end(), key) > 0; };
  const bool answers =
      std::any_of(keys.begin(), keys.end(),
                  [&](const std::string& key) { return application.GetParameterRole(key) == Role_Output; });
  return has("outscore") && has("outvec") ? "outvec" : (answers ? "" : "out");
}

/** Empty for what QGIS is not to show. */
std::string DescriptorOf(Application& application, const std::string& key)
{
  const std::string start = "|" + key + "|" + LabelOf(application, key) + "|";
  const std::string optional = application.IsMandatory(key) ? "False" : "True";
  const std::string isOn = key == MainOutputOf(application) ? "True" : "False";
  const std::string prefix = "QgsProcessingParameter";
  switch (application.GetParameterRole(key) == Role_Output ? ParameterType_Group : application.GetParameterType(key))
  {
  case ParameterType_InputImage:
    return prefix + "RasterLayer" + start + "None|" + optional;
  case ParameterType_InputImageList:
    return prefix + "MultipleLayers" + start + "3|None|" + optional;
  case ParameterType_InputFilename:
    if (key == "mask")
    {
      return prefix + "MapLayer" + start + "None|True|2;3"; // Polygons or a raster.
    }
    [[fallthrough]];
  case ParameterType_InputFilenameList: // One file. A list would reach the shell as one word.
    return prefix + "File" + start + "QgsProcessingParameterFile.File|None|None|" + optional;
  case ParameterType_String:
    return prefix + "String" + start + DefaultOf(application, key) + "|False|True";
  case ParameterType_Bool:
    return prefix + "Boolean" + start + "false|True";
  case ParameterType_Choice:
    return "OTBParameterChoice" + start + boost::join(application.GetChoiceKeys(key), ";") + "|" +
           DefaultOf(application, key) + "|True";
  case ParameterType_OutputImage:
    return prefix + "RasterDestination" + start + "None|True|" + isOn;
  case ParameterType_OutputVectorData:
    return prefix + "VectorDestination" + start + "2|None|True|" + isOn;
  case ParameterType_OutputFilename:
    return prefix + "FileDestination" + start + FilterOf(key) + "|None|True|False";
  default:
    return "";
  }
}

std::string Descriptor(Application& application)
{
  std::string text = std::string(application.GetName()) + "\n" + application.GetDescription() + "\n" +
                     application.GetDocTags()[0] + "\n";
  for (const std::string& key : application.GetParametersKeys())
  {
    if (const std::string line = DescriptorOf(application, key); !line.empty())
    {
      // The provider has no advanced choices, and advanced outputs would be lost from sight.
      const bool isHidden =
          !GroupOf(application, key).empty() && line[0] == 'Q' && !boost::contains(line, "Destination|");
      text += (isHidden ? "*" : "") + line + "\n";
    }
  }
  return text;
}

std::string Page(Application& application)
{
  const std::string header = "| Option | Meaning |\n| --- | --- |\n";
  std::string text = std::string("# ") + application.GetName() + "\n\n" + application.GetDescription() + "\n\n" +
                     application.GetDocLongDescription() + "\n\n```sh\n" +
                     boost::trim_copy(application.GetCLExample()) + "\n```\n\n## Options\n\n" + header;
  std::string group;
  for (const std::string& key : application.GetParametersKeys())
  {
    const ParameterType type = application.GetParameterType(key);
    if (const std::string before = std::exchange(group, GroupOf(application, key)); before != group)
    {
      text.append("\n### ").append(group).append("\n\n").append(header);
    }
    text += std::string("| `") + (application.GetParameterRole(key) == Role_Output ? "" : "-") + key + "` | " +
            application.GetParameterName(key).substr(group.empty() ? 0 : group.size() + 2) + ". " +
            application.GetParameterDescription(key);
    for (std::size_t index = 0; type == ParameterType_Choice && index < application.GetChoiceKeys(key).size(); ++index)
    {
      text += "<br>`" + application.GetChoiceKeys(key)[index] + (index == 0 ? "` (default): " : "`: ") +
              application.GetChoiceNames(key)[index];
    }
    text += " |\n";
  }
  return text + "\n## Limitations\n\n" + application.GetDocLimitations() + "\n\n## See also\n\n" +
         application.GetDocSeeAlso() + "\n";
}

bool Write(const std::string& path, const std::string& text)
{
  return static_cast<bool>(std::ofstream(path) << text << std::flush);
}

} // namespace

int Describe(const std::vector<std::string>& arguments)
{
  ApplicationRegistry::SetApplicationPath(arguments.at(0));
  for (auto name = arguments.begin() + 2; name < arguments.end(); ++name)
  {
    const Application::Pointer application = ApplicationRegistry::CreateApplication(*name);
    const std::string stem = arguments[1] + "/" + *name;
    if (!application || !Write(stem + ".txt", Descriptor(*application)) || !Write(stem + ".md", Page(*application)))
    {
      std::cerr << "Cannot describe " << *name
                << ". Check that OTB_APPLICATION_EXPORT names a class of just that name.\n";
      return EXIT_FAILURE;
    }
  }
  return EXIT_SUCCESS;
}

} // namespace otb::sar

int main(int count, char** arguments)
try
{
  return otb::sar::Describe({arguments + 1, arguments + count});
}
catch (const std::exception& error)
{
  std::cerr << error.what() << '\n';
  return EXIT_FAILURE;
}
