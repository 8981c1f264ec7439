// SPDX-License-Identifier: Apache-2.0
#include "otbSARXml.h"

#include "otbSARError.h"
#include "otbSARNumberParsing.h"
#include "otbSARProductFiles.h"

#include <boost/algorithm/string.hpp>
#include <cpl_time.h>

#include <cmath>
#include <regex>

namespace otb::sar
{

std::optional<double> TimeFrom(const std::string& text)
{
  static const std::regex form(R"(\s*(\d{4})-(0[1-9]|1[0-2])-([0-3]\d)[T ]([0-2]\d):([0-5]\d):([0-6]\d(\.\d+)?)Z?\s*)");
  std::smatch parts;
  if (text.size() > 64 || !std::regex_match(text, parts, form))
  {
    return std::nullopt;
  }
  std::tm time{};
  time.tm_year = std::stoi(parts[1]) - 1900;
  time.tm_mon = std::stoi(parts[2]) - 1;
  time.tm_mday = std::stoi(parts[3]);
  time.tm_hour = std::stoi(parts[4]);
  time.tm_min = std::stoi(parts[5]);
  return static_cast<double>(CPLYMDHMSToUnixTime(&time)) + CPLAtof(parts.str(6).c_str());
}

Xml::Xml(std::shared_ptr<const Document> document, const CPLXMLNode* node)
  : m_Document(std::move(document)), m_Node(node)
{
}

Xml Xml::Parse(const std::string& file, const std::string& text, const char* root)
{
  // A node takes some 100 bytes. The largest annotations have a tenth as many.
  constexpr Index mostTags = 2000000;
  if (std::count_if(text.begin(), text.end(), [](char letter) { return letter == '<' || letter == '='; }) > mostTags)
  {
    ThrowDamaged(file, Text("it has more than ", mostTags, " tags"));
  }
  const GdalFailures failures;
  const char* start = text.c_str() + (boost::starts_with(text, "\xEF\xBB\xBF") ? 3 : 0);
  CPLXMLTreeCloser tree(CPLParseXMLString(start));
  CPLStripXMLNamespace(tree.get(), nullptr, TRUE);
  const CPLXMLNode* node = tree ? CPLGetXMLNode(tree.get(), Text("=", root).c_str()) : nullptr;
  if (node == nullptr || failures.Any())
  {
    ThrowDamaged(file, failures.Any() ? failures.First() : Text("it has no element ", root));
  }
  return {std::make_shared<Document>(Document{file, std::move(tree)}), node};
}

Xml Xml::Read(const std::string& file, const char* root)
{
  return Parse(file, ReadSmallFile(file), root);
}

bool Xml::Has(const char* path) const
{
  return CPLGetXMLNode(m_Node, path) != nullptr;
}

Xml Xml::Child(const char* path) const
{
  if (!Has(path))
  {
    Refuse(Text("it has no ", path));
  }
  return {m_Document, CPLGetXMLNode(m_Node, path)};
}

std::vector<Xml> Xml::Children(const char* path, const char* name) const
{
  const CPLXMLNode* parent = *path == 0 ? m_Node : CPLGetXMLNode(m_Node, path);
  std::vector<Xml> children;
  for (const CPLXMLNode* node = parent != nullptr ? parent->psChild : nullptr; node != nullptr; node = node->psNext)
  {
    if (node->eType == CXT_Element && EQUAL(node->pszValue, name))
    {
      children.push_back({m_Document, node});
    }
  }
  return children;
}

std::string Xml::Words(const char* path) const
{
  return boost::trim_copy(std::string(CPLGetXMLValue(m_Node, path, "")), std::locale::classic());
}

double Xml::Require(const char* path, std::optional<double> value) const
{
  if (!value)
  {
    Refuse(Text("it has \"", Words(path).substr(0, 40), "\" for ", *path == 0 ? m_Node->pszValue : path));
  }
  return *value;
}

double Xml::Number(const char* path) const
{
  return Require(path, NumberFrom(Words(path)));
}

double Xml::Positive(const char* path) const
{
  const std::optional<double> value = NumberFrom(Words(path));
  return Require(path, value > 0 ? value : std::nullopt);
}

int Xml::Count(const char* path) const
{
  const double value = Number(path);
  const bool isCount = value >= 0 && value <= std::numeric_limits<int>::max() && value == std::floor(value);
  return static_cast<int>(Require(path, isCount ? std::optional(value) : std::nullopt));
}

std::vector<double> Xml::Numbers(const char* path) const
{
  const std::string text = Words(path);
  std::vector<double> values;
  for (std::size_t start = 0; start != std::string::npos;)
  {
    const std::size_t end = text.find_first_of(" ,\t\r\n", start);
    values.push_back(Require(path, NumberFrom(text.substr(start, end - start))));
    start = text.find_first_not_of(" ,\t\r\n", end);
  }
  return values;
}

double Xml::Time(const char* path) const
{
  return Require(path, TimeFrom(Words(path)));
}

void Xml::Refuse(const std::string& cause) const
{
  ThrowDamaged(m_Document->file, cause);
}

} // namespace otb::sar
