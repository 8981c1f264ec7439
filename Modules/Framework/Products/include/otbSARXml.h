// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARXml_h
#define otbSARXml_h

#include <cpl_minixml.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace otb::sar
{

/** Seconds since 1970, from a time of UTC as in 2021-04-01T05:26:24.20999. A space may stand for the T. */
std::optional<double> TimeFrom(const std::string& text);

/** An element of an XML file. Paths have dots between names, and may end in an attribute. What is missing or not of its
 * type throws an Error that names the file. */
class Xml
{
public:
  /** The root, which must have this name. Namespaces are dropped. */
  static Xml Parse(const std::string& file, const std::string& text, const char* root);
  static Xml Read(const std::string& file, const char* root);

  bool Has(const char* path) const;
  Xml Child(const char* path) const;
  /** Those of this name under `path`. None if that is missing. */
  std::vector<Xml> Children(const char* path, const char* name) const;

  /** Empty if it is missing. */
  std::string Words(const char* path) const;
  double Number(const char* path) const;
  double Positive(const char* path) const;
  /** From 0 to 2^31 - 1. */
  int Count(const char* path) const;
  /** With spaces or commas between them. At least one. */
  std::vector<double> Numbers(const char* path) const;
  double Time(const char* path) const;

  [[noreturn]] void Refuse(const std::string& cause) const;

private:
  struct Document
  {
    std::string file;
    CPLXMLTreeCloser tree;
  };

  Xml(std::shared_ptr<const Document> document, const CPLXMLNode* node);
  double Require(const char* path, std::optional<double> value) const;

  std::shared_ptr<const Document> m_Document;
  const CPLXMLNode* m_Node;
};

} // namespace otb::sar

#endif
